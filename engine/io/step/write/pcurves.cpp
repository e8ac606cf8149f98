#include "patchlab/io/step/write/pcurves.h"

#include "patchlab/geometry/construct/fit.h"
#include "patchlab/geometry/construct/interpolation.h"

namespace patchlab::step {
namespace {

// OpenCASCADE's error falls with the fourth power of the angle, and is under 2e-6 of the radius at this one.
constexpr double shortest_helped_arc = 0.51 * pi;
// In millimetres. OpenCASCADE drops a pcurve that is off by twice the file's uncertainty, which is at least 1e-7.
constexpr double pcurve_tolerance = 1e-7;

class PcurveFitter {
 public:
  PcurveFitter(const ConicArc& arc, const RoundSurface& round)
      : arc_(arc),
        round_(round),
        has_two_angles_(round.has_two_angles()),
        last_(round.parameters_of(arc.at(arc.from))) {
    // No point of the arc is further than this from the axis, or from a tube's middle.
    const double reach = glm::distance(arc.at(arc.from), round.shape.origin) + glm::distance(arc.at(0), arc.at(pi));
    tolerance_ = pcurve_tolerance * Vec2(1 / reach, has_two_angles_ ? 1 / reach : 1);
  }

  std::optional<Nurbs> curve() && {
    if (!fit(arc_.from, arc_.to, 0)) return std::nullopt;
    const Vec3 extent = box_of(segments_).size();
    constexpr double level = 100;  // tolerances, by which an arc along u or v may stray
    if (extent.x < level * tolerance_.x || extent.y < level * tolerance_.y) return std::nullopt;
    Nurbs curve = nurbs_of_chain(segments_);
    curve.knots[0] = joint_knots(degree, joints_);
    return curve;
  }

 private:
  static constexpr int degree = 7;
  static constexpr int most_halvings = 10;

  // With its angles in the turn that is nearest to `before`.
  Vec2 image_at(double angle, const Vec2& before) const {
    Vec2 image = round_.parameters_of(arc_.at(angle));
    for (int d = 0; d < (has_two_angles_ ? 2 : 1); ++d)
      image[d] = before[d] + std::remainder(image[d] - before[d], 2 * pi);
    return image;
  }

  bool fit(double from, double to, int halvings) {
    std::array<Vec3, degree + 1> values{Vec3(last_, 0)};
    for (int k = 1; k <= degree; ++k)
      values.at(k) = {image_at(std::lerp(from, to, chebyshev_place(k, degree)), values.at(k - 1)), 0};
    Bezier segment = interpolated(values);
    for (int k = 0; k < degree; ++k) {
      const double t = chebyshev_place(k + 0.5, degree);
      const Vec2 miss = glm::abs(Vec2(evaluate(segment, t)) - image_at(std::lerp(from, to, t), values.at(k)));
      if (miss.x <= tolerance_.x && miss.y <= tolerance_.y) continue;
      const double middle = (from + to) / 2;
      return halvings < most_halvings && fit(from, middle, halvings + 1) && fit(middle, to, halvings + 1);
    }
    segments_.push_back(std::move(segment));
    joints_.push_back(to);
    last_ = values.back();
    return true;
  }

  const ConicArc& arc_;
  const RoundSurface& round_;
  bool has_two_angles_;
  Vec2 last_;  // where the segments stop
  Vec2 tolerance_{0};
  std::vector<Bezier> segments_;
  std::vector<double> joints_{arc_.from};
};

}  // namespace

std::optional<Label> write_pcurve(const ConicArc& arc, const WrittenSurface& surface, EntityWriter& out) {
  if (!surface.round || arc.to - arc.from < shortest_helped_arc) return std::nullopt;
  std::optional<Nurbs> curve = PcurveFitter(arc, *surface.round).curve();
  if (!curve) return std::nullopt;
  const std::array parts{
      out.spline(std::move(*curve), "", 2),
      out.share(
          "(GEOMETRIC_REPRESENTATION_CONTEXT(2)PARAMETRIC_REPRESENTATION_CONTEXT()REPRESENTATION_CONTEXT('',''))")};
  return out.add("PCURVE('',{},{})", surface.label,
                 out.add("DEFINITIONAL_REPRESENTATION('',({}),{})", parts[0], parts[1]));
}

}  // namespace patchlab::step
