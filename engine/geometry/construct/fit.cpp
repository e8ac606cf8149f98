#include "patchlab/geometry/construct/fit.h"

#include <optional>

#include "patchlab/geometry/bounds.h"
#include "patchlab/geometry/placed_error.h"

namespace patchlab {
namespace {

constexpr int quintic = 5;
constexpr int most_fit_halvings = 20;
constexpr double exact_share = 1e-6;  // of the tolerance: what is left is rounding

class CurveFitter {
 public:
  CurveFitter(const Bezier& curve, const Displacements& displacements, double tolerance)
      : curve_(curve), displacements_(displacements), tolerance_(tolerance) {}

  // Lines and conics keep their degree if that is exact.
  std::optional<FittedPiece> in_own_degree(double from, double to) const {
    if (curve_.degree() > 2) return std::nullopt;
    FittedPiece piece{subcurve(curve_, from, to), {}, from, to};
    const std::array values{weighted(from), weighted((from + to) / 2), weighted(to)};
    for (std::size_t k = 0; k < values[0].size(); ++k) {
      Bezier& fitted = piece.displacements.emplace_back(Bezier{{values[0][k], values[2][k]}});
      if (curve_.degree() == 2)
        fitted.points.insert(fitted.points.begin() + 1, 2.0 * values[1][k] - (values[0][k] + values[2][k]) / 2.0);
    }
    return error_of(piece) <= exact_share * tolerance_ ? std::optional(piece) : std::nullopt;
  }

  void append(double from, double to, int halvings, std::vector<FittedPiece>& pieces) const {
    FittedPiece piece{elevated(subcurve(curve_, from, to), quintic), {}, from, to};
    std::vector<FitSamples> samples;
    for (std::size_t i = 0; i < fit_places.size(); ++i) {
      const std::vector<Vec4> values = weighted(std::lerp(from, to, fit_places.at(i)));
      samples.resize(values.size());
      for (std::size_t k = 0; k < values.size(); ++k) samples[k].at(i) = values[k];
    }
    for (const FitSamples& each : samples)
      piece.displacements.push_back(elevated(quintic_through(each), piece.base.degree()));
    if (error_of(piece) <= tolerance_) return pieces.push_back(std::move(piece));
    if (halvings == most_fit_halvings) throw PlacedError("the curve has a cusp", evaluate(curve_, from));
    append(from, (from + to) / 2, halvings + 1, pieces);
    append((from + to) / 2, to, halvings + 1, pieces);
  }

 private:
  std::vector<Vec4> weighted(double t) const {
    const double weight = de_casteljau(curve_.points, t).w;
    std::vector<Vec4> values;
    for (const Vec3& value : displacements_(t)) values.emplace_back(weight * value, 0);
    return values;
  }

  double error_of(const FittedPiece& piece) const {
    constexpr int steps = 12;  // which meet all of `check_places`
    double worst = 0;
    for (int i = 1; i < steps; ++i) {
      const double share = 1.0 * i / steps;
      const std::vector<Vec4> values = weighted(std::lerp(piece.from, piece.to, share));
      double sum = 0;
      for (std::size_t k = 0; k < values.size(); ++k)
        sum += glm::distance(values[k], de_casteljau(piece.displacements[k].points, share));
      worst = std::max(worst, sum / std::abs(de_casteljau(piece.base.points, share).w));
    }
    return worst;
  }

  const Bezier& curve_;
  const Displacements& displacements_;
  double tolerance_;
};

Knots bezier_knots(int degree, int spans) {
  std::vector<double> joints;
  for (int s = 0; s <= spans; ++s) joints.push_back(1.0 * s / spans);
  return joint_knots(degree, joints);
}

}  // namespace

Bezier quintic_through(const FitSamples& samples) {
  const FitSamples& f = samples;
  // Second-order differences, written so that a constant gives exactly 0.
  const Vec4 second = f[0] + (4.0 * (f[1] - f[0]) - (f[2] - f[0])) / (2 * slope_step * quintic);
  const Vec4 fifth = f[7] + (4.0 * (f[6] - f[7]) - (f[5] - f[7])) / (2 * slope_step * quintic);
  // At 1/3 the Bernstein polynomials are (32, 80, 80, 40, 10, 1) / 243, and at 2/3 the reverse.
  const Vec4 early = 243.0 * f[3] - (32.0 * f[0] + 80.0 * second + 10.0 * fifth + f[7]);
  const Vec4 late = 243.0 * f[4] - (32.0 * f[7] + 80.0 * fifth + 10.0 * second + f[0]);
  return {{f[0], second, (2.0 * early - late) / 120.0, (2.0 * late - early) / 120.0, fifth, f[7]}};
}

Bezier FittedPiece::displaced(std::initializer_list<double> amounts) const {
  Bezier sum = base;
  for (std::size_t k = 0; const double amount : amounts) {
    for (std::size_t i = 0; i < sum.points.size(); ++i) sum.points[i] += amount * displacements[k].points[i];
    ++k;
  }
  return sum;
}

std::vector<FittedPiece> fit_along(const Bezier& curve, double from, double to, const Displacements& displacements,
                                   double tolerance) {
  const CurveFitter fitter(curve, displacements, tolerance);
  if (std::optional<FittedPiece> exact = fitter.in_own_degree(from, to)) return {std::move(*exact)};
  std::vector<FittedPiece> pieces;
  fitter.append(from, to, 0, pieces);
  return pieces;
}

Nurbs nurbs_of_grid(std::span<const Patch> patches, int count_u) {
  int degree_u = 1;
  int degree_v = 1;
  for (const Patch& patch : patches) {
    degree_u = std::max(degree_u, patch.degree_u);
    degree_v = std::max(degree_v, patch.degree_v);
  }
  const int count = static_cast<int>(patches.size());
  Nurbs nurbs{{bezier_knots(degree_u, count_u), bezier_knots(degree_v, count / count_u)}};
  const std::size_t width = nurbs.knots[0].point_count();
  nurbs.points.resize(width * nurbs.knots[1].point_count());
  for (int k = 0; k < count; ++k) {
    const Patch patch = elevated(patches[k], degree_u, degree_v);
    ControlPoint* corner = &nurbs.points[width * degree_v * (k / count_u) + std::size_t{1} * degree_u * (k % count_u)];
    // Scaling all weights of a patch leaves it unchanged, and lets it share the points that are there already.
    const double scale = corner->weight / patch.points[0].w;
    for (int j = k < count_u ? 0 : 1; j <= degree_v; ++j) {
      for (int i = k % count_u == 0 ? 0 : 1; i <= degree_u; ++i)
        corner[j * width + i] = control_point(scale * patch.at(i, j));
    }
  }
  return nurbs;
}

Nurbs nurbs_of_chain(std::span<const Bezier> segments) {
  const int degree = std::ranges::max_element(segments, {}, &Bezier::degree)->degree();
  Nurbs nurbs{.points = {control_point(segments[0].points[0])}};
  std::vector<double> joints{0};
  for (const Bezier& segment : segments) {
    const Bezier raised = elevated(segment, degree);
    const double scale = nurbs.points.back().weight / raised.points[0].w;
    for (const Vec4& p : std::span(raised.points).subspan(1)) nurbs.points.push_back(control_point(scale * p));
    joints.push_back(joints.back() + 1);
  }
  nurbs.knots[0] = joint_knots(degree, joints);
  return nurbs;
}

Knots joint_knots(int degree, std::span<const double> joints) {
  Knots knots{degree, {joints.front()}, joints.front(), joints.back()};
  for (const double joint : joints) knots.knots.insert(knots.knots.end(), degree, joint);
  knots.knots.push_back(joints.back());
  return knots;
}

bool looks_fitted(const Nurbs& nurbs) {
  return !nurbs.is_curve() && std::ranges::any_of(nurbs.knots, [](const Knots& k) {
    if (k.degree < quintic || (k.point_count() - 1) % k.degree != 0) return false;
    const int spans = (k.point_count() - 1) / k.degree;
    return spans > 1 && k.knots[k.degree + k.degree] == 1.0 / spans && k.knots[k.degree + 1] == 1.0 / spans;
  });
}

Patch ruled(const Bezier& from, const Bezier& to) {
  Patch patch{std::max({from.degree(), to.degree(), 1}), 1, {}};
  for (const Bezier* row : {&from, &to}) {
    for (const Vec4& p : elevated(*row, patch.degree_u).points) patch.points.push_back(p);
  }
  return patch;
}

Vec3 heading(const Bezier& curve, double t) {
  constexpr double stalled = 1e-6;
  if (const Jet<Vec3> jet = derivatives(curve, t); max_norm(jet.first) > stalled * max_norm(jet.second))
    return unit_or_zero(jet.first);
  return t < 0.5 ? tangent(curve, t) : -tangent(reversed(curve), 1 - t);
}

std::vector<Bezier> reversed_chain(std::vector<Bezier> curves) {
  std::ranges::reverse(curves);
  for (Bezier& curve : curves) curve = reversed(std::move(curve));
  return curves;
}

Box box_of(std::span<const Bezier> curves) {
  Box box;
  for (const Bezier& curve : curves) box.add(hull_box(as_patch(curve)));
  return box;
}

std::vector<Bezier> without_points(std::vector<Bezier> curves, double least) {
  std::erase_if(curves, [&](const Bezier& curve) { return !(hull_box(as_patch(curve)).diagonal() > least); });
  return curves;
}

}  // namespace patchlab
