#include "patchlab/geometry/query/trimmed_measures.h"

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
  Strips(const Patch& patch, double left, const Vec3& apex, double tolerance)
      : patch_(patch),
        left_(left),
        apex_(apex),
        tolerance_(tolerance),
        reach_(glm::distance(hull_box(patch).centre(), apex) + hull_box(patch).diagonal()),
        coarse_(line_rule(Nodes::gauss, order())),
        fine_(line_rule(Nodes::gauss, order() + 3)) {}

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
    for (std::size_t j = 0; j < rule.nodes.size(); ++j) {
      const Jet<Vec3> end = derivatives(arc.curve, rect.min.y + size.y * rule.nodes[j]);
      const double width = end.value.x - left_;
      std::vector<double> us = rule.nodes;
      for (double& u : us) u = left_ + width * (rect.min.x + size.x * u);
      BatchEvaluator row(std::move(us), {end.value.y});
      row.evaluate(patch_);
      const double weight = rule.weights[j] * end.first.y * width * size.x * size.y;
      for (std::size_t i = 0; i < row.size(); ++i) sum.add(sample_integrals(row, i, weight * rule.weights[i], apex_));
    }
    return sum;
  }

  const Patch& patch_;
  double left_;
  Vec3 apex_;
  double tolerance_;
  double reach_;  // about how far the surface is from the apex, which turns an error in volume into one in area
  LineRule coarse_;
  LineRule fine_;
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
  const double scale = integrate(subpatch(patch, bounds), apex).area;
  SurfaceIntegrals sum;
  if (!(scale > 0)) return sum;
  const Strips strips(patch, bounds.min.x, apex, agreed_share * scale);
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
