#include "patchlab/geometry/query/quadrature.h"

#include <map>

#include "patchlab/geometry/batch.h"
#include "patchlab/geometry/bounds.h"
#include "patchlab/geometry/per_thread.h"
#include "patchlab/geometry/query/line_rule.h"
#include "patchlab/geometry/weights.h"

namespace patchlab {
namespace {

// A smooth patch reaches the first share of its area within a few cells. A fold slows that down, and gets the second.
constexpr double aimed_share = 1e-8;
constexpr std::size_t cells_for_aim = 64;
constexpr double accepted_share = 1e-7;
// Of all cells together, which bounds the time and memory for one patch.
constexpr std::size_t most_control_points = 1'000'000;
// Times the square of the distance from the apex: what rounding alone does to an area.
constexpr double rounding_share = 1e-14;

struct Rule {
  explicit Rule(const LineRule& line) : weights(line.weights), grid(line.nodes, line.nodes) {}

  std::vector<double> weights;
  BatchEvaluator grid;
};

SurfaceIntegrals apply_rule(Nodes kind, int order, const Patch& patch, const Vec3& apex) {
  auto& rules = per_thread<std::map<std::pair<Nodes, int>, Rule>>();
  if (!rules.contains({kind, order})) rules.emplace(std::pair(kind, order), line_rule(kind, order));
  Rule& rule = rules.at({kind, order});
  rule.grid.evaluate(patch);
  SurfaceIntegrals sum;
  for (std::size_t k = 0; k < rule.grid.size(); ++k)
    sum.add(sample_integrals(rule.grid, k, rule.weights[k % order] * rule.weights[k / order], apex));
  return sum;
}

struct Cell {
  // `reach` is about how far the surface is from the apex, which turns an error in area into one in volume.
  Cell(Patch part, const Vec3& apex, double reach) : patch(balanced({std::move(part)}).patch) {
    if (has_uneven_weights(patch.points)) {  // the nodes could miss all of it
      sum.area_error = std::pow(hull_box(patch).diagonal(), 2);
      sum.volume_error = sum.area_error * reach;
    } else {
      constexpr int most_nodes = 21;
      const int order = std::min(most_nodes, std::max(patch.degree_u, patch.degree_v) + 5);
      const SurfaceIntegrals coarse = apply_rule(Nodes::lobatto, order, patch, apex);
      sum = apply_rule(Nodes::gauss, order + 2, patch, apex);
      sum.area_error = std::abs(sum.area - coarse.area);
      sum.volume_error = std::abs(sum.volume - coarse.volume);
    }
    error = std::max(sum.area_error, sum.volume_error / reach);
  }

  std::vector<Patch> parts() const {
    if (has_uneven_weights(patch.points)) {
      auto [low, high] = split(patch, most_uneven_weights(patch), 0.5);
      return {std::move(low), std::move(high)};
    }
    const auto [left, right] = split(patch, Direction::u, 0.5);
    auto [a, b] = split(left, Direction::v, 0.5);
    auto [c, d] = split(right, Direction::v, 0.5);
    return {std::move(a), std::move(b), std::move(c), std::move(d)};
  }

  bool operator<(const Cell& other) const { return error < other.error; }

  Patch patch;
  SurfaceIntegrals sum;
  double error = 0;
};

}  // namespace

SurfaceIntegrals sample_integrals(const BatchEvaluator& grid, std::size_t k, double weight, const Vec3& apex) {
  return cone_integrals(grid.position(k) - apex, grid.normal(k), weight * grid.area_element(k));
}

SurfaceIntegrals integrate(const Patch& patch, const Vec3& apex) {
  const Box hull = hull_box(patch);
  if (hull.diagonal() == 0) return {};
  const double reach = glm::distance(hull.centre(), apex) + hull.diagonal();
  const double rounding = rounding_share * reach * reach;

  std::vector<Cell> heap;
  heap.emplace_back(patch, apex, reach);
  double area = heap[0].sum.area;
  double error = heap[0].error;
  while (error > (heap.size() < cells_for_aim ? aimed_share : accepted_share) * area + rounding &&
         heap.size() * patch.points.size() < most_control_points) {
    std::pop_heap(heap.begin(), heap.end());
    const Cell worst = std::move(heap.back());
    heap.pop_back();
    area -= worst.sum.area;
    error -= worst.error;
    for (Patch& part : worst.parts()) {
      area += heap.emplace_back(std::move(part), apex, reach).sum.area;
      error += heap.back().error;
      std::push_heap(heap.begin(), heap.end());
    }
  }

  SurfaceIntegrals sum;
  for (const Cell& cell : heap) sum.add(cell.sum);
  sum.area_error = std::max(0.0, sum.area_error - rounding);
  sum.volume_error = std::max(0.0, sum.volume_error - rounding * reach);
  return sum;
}

}  // namespace patchlab
