#include "patchlab/geometry/quadrature.h"

#include <map>

#include "patchlab/geometry/batch.h"

namespace patchlab {
namespace {

struct GaussRule {
  std::vector<double> weights;
  BatchEvaluator grid;
};

// The nodes are the roots of the Legendre polynomial, found by Newton's method and moved to [0, 1].
GaussRule gauss_legendre(int order) {
  std::vector<double> nodes;
  std::vector<double> weights;
  for (int i = 0; i < order; ++i) {
    double x = std::cos(pi * (i + 0.75) / (order + 0.5));
    double slope = 1;
    for (int iteration = 0; iteration < 8; ++iteration) {
      double previous = 1;
      double value = x;
      for (int n = 2; n <= order; ++n)
        previous = std::exchange(value, ((2 * n - 1) * x * value - (n - 1) * previous) / n);
      slope = order * (x * value - previous) / (x * x - 1);
      x -= value / slope;
    }
    nodes.push_back((1 - x) / 2);
    weights.push_back(1 / ((1 - x * x) * slope * slope));
  }
  return {weights, BatchEvaluator(nodes, nodes)};
}

SurfaceIntegrals apply_rule(int order, const Patch& patch, const Vec3& apex) {
  thread_local std::map<int, GaussRule> rules;
  if (!rules.contains(order)) rules.emplace(order, gauss_legendre(order));
  GaussRule& rule = rules.at(order);
  rule.grid.evaluate(patch);
  SurfaceIntegrals sum;
  for (std::size_t k = 0; k < rule.grid.size(); ++k) {
    const double area = rule.weights[k % order] * rule.weights[k / order] * rule.grid.area_element(k);
    const Vec3 offset = rule.grid.position(k) - apex;
    const double cone = area * glm::dot(offset, rule.grid.normal(k)) / 3;
    sum.add({area, cone, 0.75 * cone * offset});
  }
  return sum;
}

SurfaceIntegrals integrate_adaptively(const Patch& patch, const Vec3& apex, double allowed, int depth) {
  const int order = std::min(20, std::max(patch.degree_u, patch.degree_v) + 4);
  const SurfaceIntegrals coarse = apply_rule(order, patch, apex);
  const SurfaceIntegrals fine = apply_rule(order + 3, patch, apex);
  const double reach = glm::distance(cartesian(patch.points[0]), apex) + std::sqrt(fine.area);
  // The second term stops a patch without area from being refined for the sake of its rounding noise.
  if (depth == 0) allowed = 1e-8 * fine.area + 1e-14 * reach * reach;
  const bool agree =
      std::abs(fine.area - coarse.area) <= allowed && std::abs(fine.volume - coarse.volume) <= allowed * reach;
  if (agree || depth == 6) return fine;
  SurfaceIntegrals sum;
  const auto [left, right] = split(patch, Direction::u, 0.5);
  for (const Patch* half : {&left, &right}) {
    const auto [lower, upper] = split(*half, Direction::v, 0.5);
    sum.add(integrate_adaptively(lower, apex, allowed / 2, depth + 1));
    sum.add(integrate_adaptively(upper, apex, allowed / 2, depth + 1));
  }
  return sum;
}

}  // namespace

SurfaceIntegrals integrate(const Patch& patch, const Vec3& apex) { return integrate_adaptively(patch, apex, 0, 0); }

}  // namespace patchlab
