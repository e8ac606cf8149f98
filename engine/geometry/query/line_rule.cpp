#include "patchlab/geometry/query/line_rule.h"

#include <map>
#include <utility>

#include "patchlab/geometry/per_thread.h"
#include "patchlab/geometry/vector.h"

namespace patchlab {
namespace {

// The Legendre polynomial of a degree, and that of one less.
std::pair<double, double> legendre(int degree, double x) {
  double previous = 1;
  double value = x;
  for (int n = 2; n <= degree; ++n) previous = std::exchange(value, ((2 * n - 1) * x * value - (n - 1) * previous) / n);
  return {value, previous};
}

// Gauss's nodes are the roots of P(n), and Lobatto's those of x P(n-1) - P(n-2). Newton's method finds them on [-1, 1].
LineRule find_rule(Nodes kind, int n) {
  constexpr int iterations = 12;
  std::vector<double> nodes;
  std::vector<double> weights;
  for (int i = 0; i < n; ++i) {
    double x = std::cos(kind == Nodes::gauss ? pi * (i + 0.75) / (n + 0.5) : pi * i / (n - 1));
    double weight = 0;
    for (int iteration = 0; iteration < iterations; ++iteration) {
      const auto [value, previous] = legendre(kind == Nodes::gauss ? n : n - 1, x);
      const double slope = kind == Nodes::gauss ? n * (x * value - previous) / (x * x - 1) : n * value;
      weight = 1 / (kind == Nodes::gauss ? (1 - x * x) * slope * slope : (n - 1) * value * slope);
      x -= (kind == Nodes::gauss ? value : x * value - previous) / slope;
    }
    nodes.push_back((1 - x) / 2);
    weights.push_back(weight);
  }
  return {nodes, weights};
}

}  // namespace

const LineRule& line_rule(Nodes kind, int n) {
  auto& rules = per_thread<std::map<std::pair<Nodes, int>, LineRule>>();
  const auto [rule, is_new] = rules.try_emplace({kind, n});
  if (is_new) rule->second = find_rule(kind, n);
  return rule->second;
}

}  // namespace patchlab
