#include "patchlab/geometry/trim/trim_mapping.h"

#include "patchlab/geometry/construct/interpolation.h"

namespace patchlab {
namespace {

constexpr int most_mapped_halvings = 12;

void fit_mapped(const Arc& arc, const LoweredSheet& sheet, const Vec2& tolerance, int halvings,
                std::vector<TrimSegment>& segments) {
  const Vec2 extent = glm::abs(arc.to - arc.from);
  const Vec2 start = sheet.map(arc.from);
  const Vec2 stop = sheet.map(arc.to);
  if (extent.x <= tolerance.x || extent.y <= tolerance.y) return segments.push_back({{start, 1}, {stop, 1}});
  const auto exact = [&](double t) { return sheet.map(arc.at(t)); };
  // A short arc needs only a cubic.
  constexpr int highest = 7;
  for (const int degree : {3, highest}) {
    std::array<Vec3, highest + 1> values{};
    for (int k = 0; k <= degree; ++k) values[k] = {exact(chebyshev_place(k, degree)), 0};
    const Bezier fitted = interpolated(std::span(values).first(degree + 1));
    bool is_close = true;
    for (int k = 0; k < degree && is_close; ++k) {
      const double t = chebyshev_place(k + 0.5, degree);
      const Vec2 error = glm::abs(Vec2(evaluate(fitted, t)) - exact(t));
      is_close = error.x <= tolerance.x && error.y <= tolerance.y;
    }
    if (is_close || (degree == highest && halvings == most_mapped_halvings))
      return segments.push_back(to_trim_segment(fitted));
  }
  for (const Arc& half : halves(arc)) fit_mapped(half, sheet, tolerance, halvings + 1, segments);
}

}  // namespace

std::vector<TrimSegment> mapped_segments(std::span<const Bezier> segments, const LoweredSheet& sheet, double share) {
  // The mapping is smooth only between the joints of its arcs.
  std::array<std::vector<double>, 2> joints;
  Vec2 tolerance;
  for (const int d : {0, 1}) {
    if (sheet.along[d].speed != MappedKnots::Speed::same) joints[d] = span_ends(sheet.along[d].knots);
    tolerance[d] = share * (sheet.along[d].knots.to - sheet.along[d].knots.from);
  }
  std::vector<TrimSegment> mapped;
  for (const Bezier& segment : segments) {
    if (joints[0].empty() && joints[1].empty()) {
      mapped.push_back(to_trim_segment(segment));
      continue;
    }
    for (Arc& arc : monotone_arcs(segment)) {
      for (const Arc& part : cut_at_grid(std::move(arc), joints)) fit_mapped(part, sheet, tolerance, 0, mapped);
    }
  }
  return mapped;
}

}  // namespace patchlab
