#include "patchlab/edit/operations/lips.h"

#include "patchlab/geometry/construct/fit.h"
#include "patchlab/geometry/construct/wall.h"
#include "patchlab/geometry/differential.h"
#include "patchlab/geometry/placed_error.h"
#include "patchlab/model/topology/coedge.h"
#include "patchlab/model/topology/welder.h"

namespace patchlab {
namespace {

Bezier edge_of(const Patch& patch, const LipStretch& stretch) {
  return subcurve(boundary(patch, stretch.side), stretch.from, stretch.to);
}

// Each piece's base is the open edge. Its displacements are the wall's step and the lip's bulge.
class RoundLips {
 public:
  RoundLips(double tolerance, double rounding) : tolerance_(tolerance), places_(rounding, 0) {}

  Nurbs strip(const std::vector<LipStretch>& run) {
    std::vector<Patch> first_half;
    std::vector<Patch> second_half;
    for (const LipStretch& stretch : run) {
      for (const FittedPiece& piece : pieces_of(stretch)) {
        first_half.push_back(quarter({piece.displaced({0, 0}), piece.displaced({0, 1}), piece.displaced({0.5, 1})}));
        second_half.push_back(quarter({piece.displaced({0.5, 1}), piece.displaced({1, 1}), piece.displaced({1, 0})}));
      }
    }
    const int count = static_cast<int>(first_half.size());
    first_half.insert(first_half.end(), second_half.begin(), second_half.end());
    return nurbs_of_grid(first_half, count);
  }

  std::vector<Geometry> wedges;

 private:
  struct End {
    Vec3 bulge;
    Vec3 onward;  // along its edge
  };

  static Patch quarter(const std::array<Bezier, 3>& rows) {
    Patch patch{rows[0].degree(), 2, {}};
    for (const Bezier& row : rows) {
      for (const Vec4& p : row.points) patch.points.push_back(&row == &rows[1] ? std::sqrt(0.5) * p : p);
    }
    return patch;
  }

  std::vector<FittedPiece> pieces_of(const LipStretch& stretch) {
    const Bezier edge = edge_of(stretch.patch->base, stretch);
    const Bezier step = edge_of(stretch.patch->step, stretch);
    const double radius = glm::length(step.points[0]) / edge.points[0].w / 2;
    const auto bulge = [&](double t) {
      const Vec3 facing = normal(stretch.patch->base, on_side(stretch.side, std::lerp(stretch.from, stretch.to, t)));
      return std::vector{(runs_anticlockwise(stretch.side) ? radius : -radius) * glm::cross(heading(edge, t), facing)};
    };
    std::vector<FittedPiece> pieces = fit_along(edge, 0, 1, bulge, tolerance_);
    for (FittedPiece& piece : pieces) {
      // Where the edge bends inward more tightly than the lip is deep, the lip runs backwards.
      for (const double share : check_places) {
        const double t = std::lerp(piece.from, piece.to, share);
        if (glm::dot(curvature_vector(edge, t), bulge(t)[0]) >= 1) refuse(evaluate(edge, t));
      }
      piece.displacements.insert(piece.displacements.begin(),
                                 elevated(subcurve(step, piece.from, piece.to), piece.base.degree()));
    }
    meet(edge.points.front(), step.points.front(), heading(edge, 0), pieces.front().displacements[1].points.front());
    meet(edge.points.back(), step.points.back(), -heading(edge, 1), pieces.back().displacements[1].points.back());
    return pieces;
  }

  [[noreturn]] static void refuse(const Vec3& place) {
    throw PlacedError("a round lip would cross itself", place, "make it flat");
  }

  // With the lip that has already ended at this point, if one has.
  void meet(const Vec4& point, const Vec4& step, const Vec3& onward, Vec4& bulge) {
    constexpr double smooth = to_radians(0.2);  // as a seam of 0.1° may leave it
    const Vec3 p = cartesian(point);
    const Vec3 own = Vec3(bulge) / point.w;
    const Index place = places_.add(p);
    if (place == ends_.size()) return ends_.push_back({own, onward});
    const End& other = ends_[place];
    const double angle = angle_between(other.bulge, own);
    if (angle <= smooth) {
      bulge = Vec4(point.w * other.bulge, 0);
      return;
    }
    if (glm::dot(own, other.onward) > 0) refuse(p);
    const Vec3 across = Vec3(step) / point.w;
    const std::array<Bezier, 2> arcs = round_lip(p, p + across, unit_or_zero(own));
    const double way = glm::dot(glm::cross(own, other.bulge), across) < 0 ? -1 : 1;
    wedges.emplace_back(Revolution{chain_of({arcs.begin(), arcs.end()}), {p, across}, way * to_degrees(angle)});
  }

  double tolerance_;
  Welder places_;
  std::vector<End> ends_;
};

Nurbs flat_lip(const std::vector<LipStretch>& run) {
  std::vector<Patch> strip;
  strip.reserve(run.size());
  for (const LipStretch& stretch : run)
    strip.push_back(ruled(edge_of(stretch.patch->base, stretch), edge_of(stretch.patch->sum(), stretch)));
  return nurbs_of_grid(strip, static_cast<int>(strip.size()));
}

}  // namespace

std::vector<Geometry> lips_along(const std::vector<std::vector<LipStretch>>& runs, bool is_round, double tolerance,
                                 double rounding) {
  RoundLips round(tolerance, rounding);
  std::vector<Geometry> lips;
  lips.reserve(runs.size());
  for (const std::vector<LipStretch>& run : runs) lips.emplace_back(is_round ? round.strip(run) : flat_lip(run));
  lips.insert(lips.end(), round.wedges.begin(), round.wedges.end());
  return lips;
}

}  // namespace patchlab
