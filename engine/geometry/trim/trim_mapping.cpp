#include "patchlab/geometry/trim/trim_mapping.h"

namespace patchlab {
namespace {

constexpr double mapped_share = 1e-9;
constexpr int fitted_degree = 7;
constexpr int most_halvings = 12;

// The polynomial through the curve's points at Chebyshev's parameters, which include both ends. Newton's form of it is
// multiplied out in the Bernstein basis.
template <class Curve>
Bezier interpolated(const Curve& curve) {
  std::array<double, fitted_degree + 1> nodes{};
  std::array<Vec4, fitted_degree + 1> differences{};
  for (int k = 0; k <= fitted_degree; ++k) {
    nodes[k] = (1 - std::cos(pi * k / fitted_degree)) / 2;
    differences[k] = Vec4(curve(nodes[k]), 0, 1);
  }
  const Vec4 last = differences.back();
  for (int order = 1; order <= fitted_degree; ++order) {
    for (int k = fitted_degree; k >= order; --k)
      differences[k] = (differences[k] - differences[k - 1]) / (nodes[k] - nodes[k - order]);
  }
  Bezier sum{{differences.back()}};
  for (int k = fitted_degree - 1; k >= 0; --k) {
    const double degree = sum.degree() + 1;
    std::vector<Vec4> next(sum.points.size() + 1, differences[k]);
    for (int i = 0; i <= sum.degree(); ++i) {
      next[i] -= nodes[k] * (1 - i / degree) * sum.points[i];
      next[i + 1] += (1 - nodes[k]) * (i + 1) / degree * sum.points[i];
    }
    sum.points = std::move(next);
  }
  sum.points.back() = last;
  return sum;
}

void fit(const Arc& arc, const LoweredSheet& sheet, const Vec2& tolerance, int halvings,
         std::vector<TrimSegment>& segments) {
  const Vec2 extent = glm::abs(arc.to - arc.from);
  const Vec2 start = sheet.map(arc.from);
  const Vec2 stop = sheet.map(arc.to);
  if (extent.x <= tolerance.x || extent.y <= tolerance.y) return segments.push_back({{start, 1}, {stop, 1}});
  const auto exact = [&](double t) { return sheet.map(arc.at(t)); };
  const Bezier fitted = interpolated(exact);
  bool is_close = true;
  for (int k = 0; k < fitted_degree && is_close; ++k) {
    const double t = (1 - std::cos(pi * (k + 0.5) / fitted_degree)) / 2;
    const Vec2 error = glm::abs(Vec2(evaluate(fitted, t)) - exact(t));
    is_close = error.x <= tolerance.x && error.y <= tolerance.y;
  }
  if (is_close || halvings == most_halvings) return segments.push_back(to_trim_segment(fitted));
  for (const Arc& half : halves(arc)) fit(half, sheet, tolerance, halvings + 1, segments);
}

}  // namespace

std::vector<TrimSegment> mapped_segments(std::span<const Bezier> segments, const LoweredSheet& sheet) {
  // The mapping is smooth only between the joints of its arcs.
  std::array<std::vector<double>, 2> joints;
  Vec2 tolerance;
  for (const int d : {0, 1}) {
    if (sheet.along[d].speed != MappedKnots::Speed::same) joints[d] = span_ends(sheet.along[d].knots);
    tolerance[d] = mapped_share * (sheet.along[d].knots.to - sheet.along[d].knots.from);
  }
  std::vector<TrimSegment> mapped;
  for (const Bezier& segment : segments) {
    if (joints[0].empty() && joints[1].empty()) {
      mapped.push_back(to_trim_segment(segment));
      continue;
    }
    for (Arc& arc : monotone_arcs(segment)) {
      for (const Arc& part : cut_at_grid(std::move(arc), joints)) fit(part, sheet, tolerance, 0, mapped);
    }
  }
  return mapped;
}

}  // namespace patchlab
