#include "patchlab/geometry/query/trimmed_measures.h"

#include <tuple>

#include "patchlab/geometry/bases.h"
#include "patchlab/geometry/bounds.h"
#include "patchlab/geometry/query/line_rule.h"

namespace patchlab {
namespace {

// Two rules must agree to this share of the area under the region's box.
constexpr double agreed_share = 1e-9;
// Of one arc's strip. A fold beside the face, which the strips pass over, can use them up.
constexpr int most_cells = 400;

// By Green's theorem the region is the sum of the strips between each arc and a line at its left, signed by whether the
// arc rises. A strip's own coordinates are the share of the way from that line to the arc, and the arc's parameter.
class Strips {
 public:
  Strips(Patch patch, const Rect& bounds, const Vec3& apex)
      : patch_(std::move(patch)),
        left_(bounds.min.x),
        coarse_(line_rule(Nodes::gauss, order())),
        fine_(line_rule(Nodes::gauss, order() + 3)) {
    const Box hull = hull_box(patch_);
    reach_ = glm::distance(hull.centre(), apex) + hull.diagonal();
    // About its own corner, a patch far from the apex keeps its digits.
    const Vec3 corner = cartesian(patch_.points[0]);
    offset_ = corner - apex;
    for (Vec4& p : patch_.points) p = relative_to(p, corner);
    tolerance_ = agreed_share * apply(coarse_, Arc::line({bounds.max.x, bounds.min.y}, bounds.max), {}).area;
  }

  bool has_area() const { return tolerance_ > 0; }

  SurfaceIntegrals under(const Arc& arc) const {
    std::vector<Cell> heap{measured(arc, {})};
    for (double error = heap[0].error; error > tolerance_ && heap.size() < most_cells;) {
      std::pop_heap(heap.begin(), heap.end());
      const Cell worst = heap.back();
      heap.pop_back();
      error -= worst.error;
      for (int quarter = 0; quarter < 4; ++quarter) {
        const Vec2 corner = Vec2(quarter & 1, quarter >> 1) / 2.0;
        error += heap.emplace_back(measured(arc, Rect{corner, corner + 0.5}.within(worst.rect))).error;
        std::push_heap(heap.begin(), heap.end());
      }
    }
    SurfaceIntegrals sum;
    for (const Cell& cell : heap) sum.add(cell.sum);
    return sum;
  }

 private:
  struct Cell {
    Rect rect;
    SurfaceIntegrals sum;
    double error;

    bool operator<(const Cell& other) const { return error < other.error; }
  };

  int order() const { return std::min(std::max(patch_.degree_u, patch_.degree_v), 8) + 4; }

  Cell measured(const Arc& arc, const Rect& rect) const {
    const SurfaceIntegrals rough = apply(coarse_, arc, rect);
    SurfaceIntegrals sum = apply(fine_, arc, rect);
    sum.area_error = std::abs(sum.area - rough.area);
    sum.volume_error = std::abs(sum.volume - rough.volume);
    return {rect, sum, std::max(sum.area_error, sum.volume_error / reach_)};
  }

  SurfaceIntegrals apply(const LineRule& rule, const Arc& arc, const Rect& rect) const {
    const Vec2 size = rect.max - rect.min;
    SurfaceIntegrals sum;
    // The net's columns at one v, and their slopes.
    std::array<Vec4, BernsteinBases::most_points> row;
    std::array<Vec4, BernsteinBases::most_points> row_slopes;
    for (std::size_t j = 0; j < rule.nodes.size(); ++j) {
      const auto [on_arc, arc_slope] = BernsteinBases(arc.curve.degree(), rect.min.y + size.y * rule.nodes[j])
                                           .apply(arc.curve.points.data(), arc.curve.degree());
      const Vec3 end = cartesian(on_arc);
      const BernsteinBases in_v(patch_.degree_v, end.y);
      for (int i = 0; i <= patch_.degree_u; ++i)
        std::tie(row[i], row_slopes[i]) = in_v.apply(&patch_.at(i, 0), patch_.degree_v, patch_.degree_u + 1);
      const double width = end.x - left_;
      const double weight = rule.weights[j] * slope_of(on_arc, arc_slope).y * width * size.x * size.y;
      for (std::size_t i = 0; i < rule.nodes.size(); ++i) {
        const BernsteinBases in_u(patch_.degree_u, left_ + width * (rect.min.x + size.x * rule.nodes[i]));
        const auto [point, slope] = in_u.apply(row.data(), patch_.degree_u);
        const Vec3 across =
            glm::cross(slope_of(point, slope), slope_of(point, in_u.apply(row_slopes.data(), patch_.degree_u).first));
        if (const double element = glm::length(across); element > 0)
          sum.add(cone_integrals(offset_ + cartesian(point), across / element, weight * rule.weights[i] * element));
      }
    }
    return sum;
  }

  Patch patch_;
  double left_;
  const LineRule& coarse_;
  const LineRule& fine_;
  Vec3 offset_{0};  // of the patch's first corner from the apex
  double tolerance_ = 0;
  double reach_ = 0;  // about how far the surface is from the apex, which turns an error in volume into one in area
};

// A coordinate that only rises or only falls along all rows, or all columns, has no extreme inside.
bool is_monotone(const Patch& patch, int axis) {
  std::array<Vec2, 2> steps{};  // the least and the greatest, by Direction
  const auto note = [&](Vec2& range, const Vec4& from, const Vec4& to) {
    const double step = to[axis] / to.w - from[axis] / from.w;
    range = {std::min(range.x, step), std::max(range.y, step)};
  };
  for (int j = 0; j <= patch.degree_v; ++j) {
    for (int i = 0; i <= patch.degree_u; ++i) {
      if (i > 0) note(steps[0], patch.at(i - 1, j), patch.at(i, j));
      if (j > 0) note(steps[1], patch.at(i, j - 1), patch.at(i, j));
    }
  }
  return steps[0].x * steps[0].y == 0 || steps[1].x * steps[1].y == 0;
}

void extend_within(Box& box, const Patch& part, const Rect& rect, const TrimRegion& region, double tolerance,
                   int depth) {
  // A ridge can run along an arc, just outside. Cells of 1/4096 each way leave an error of 1e-7 of the patch.
  constexpr int most_halvings = 24;
  // Off the middle, where the extremes of symmetric shapes would lie on the cut and look monotone from both sides.
  constexpr double cut = 0.4771;
  if (has_positive_weights(part)) {
    const Box hull = hull_box(part);
    const auto may_reach_further = [&](int axis) {
      return std::max(box.min[axis] - hull.min[axis], hull.max[axis] - box.max[axis]) > tolerance &&
             !is_monotone(part, axis);
    };
    if (!may_reach_further(0) && !may_reach_further(1) && !may_reach_further(2)) return;
  }
  const Coverage coverage = region.classify(rect);
  if (coverage == Coverage::inside) extend_to_surface(box, part, tolerance);
  if (coverage != Coverage::partial || depth == most_halvings) return;
  const auto direction = static_cast<Direction>(depth % 2);
  const auto [low, high] = split(part, direction, cut);
  const auto [low_rect, high_rect] = split(rect, direction, cut);
  extend_within(box, low, low_rect, region, tolerance, depth + 1);
  extend_within(box, high, high_rect, region, tolerance, depth + 1);
}

}  // namespace

SurfaceIntegrals integrate(const Patch& patch, const TrimRegion& region, const Vec3& apex) {
  const Rect bounds = region.bounds();
  const Strips strips(patch, bounds, apex);
  SurfaceIntegrals sum;
  if (!strips.has_area()) return sum;
  for (const Arc& arc : region.arcs) {
    if (arc.from.y != arc.to.y && std::max(arc.from.x, arc.to.x) > bounds.min.x) sum.add(strips.under(arc));
  }
  for (std::size_t k = 1; k < region.wall.size(); k += 2)
    sum.add(integrate(subpatch(patch, {{bounds.min.x, region.wall[k - 1]}, {1, region.wall[k]}}), apex));
  return sum;
}

void extend_to_interior(Box& box, const Patch& patch, const TrimRegion& region, double tolerance) {
  for (const Side side : all_sides) {
    for (const Vec2& stretch : region.stretches(along(side), is_far(side) ? 1 : 0))
      extend_to_surface(box, as_patch(subcurve(boundary(patch, side), stretch.x, stretch.y)), tolerance);
  }
  extend_within(box, patch, {}, region, tolerance, 0);
}

}  // namespace patchlab
