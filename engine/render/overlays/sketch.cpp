#include "patchlab/render/overlays/sketch.h"

namespace patchlab {
namespace {

// Narrows [range.x, range.y] to where a value that runs linearly from `at_0` to `at_1` is positive.
void keep_positive(Vec2& range, double at_0, double at_1) {
  if (at_0 < 0 && at_1 < 0)
    range = {1, 0};
  else if (at_0 < 0)
    range.x = std::max(range.x, at_0 / (at_0 - at_1));
  else if (at_1 < 0)
    range.y = std::min(range.y, at_0 / (at_0 - at_1));
}

}  // namespace

void Sketch::polyline(std::span<const Vec3> points, const Ink& ink, double width, Layer layer) {
  for (std::size_t i = 1; i < points.size(); ++i) line(points[i - 1], points[i], ink, width, layer);
}

void Sketch::arrow(const Vec3& from, const Vec3& to, const Vec3& view_direction, double head, const Ink& ink,
                   double width, Layer layer) {
  constexpr double spread = 0.36;  // of the head to either side, for each unit of its length
  const Vec3 back = std::min(head, glm::distance(from, to)) * unit_or_zero(from - to);
  const Vec3 across = spread * glm::length(back) * unit_or_zero(glm::cross(back, view_direction));
  if (layer == Layer::on_top) {
    line(from, to + 0.8 * back, ink, width, layer);
    return polygons.push_back({{to, to + back + across, to + back - across}, ink, layer});
  }
  line(from, to, ink, width, layer);
  for (const Vec3& barb : {back + across, back - across}) line(to, to + barb, ink, width, layer);
}

std::optional<Vec2> part_in_view(const View& view, const Vec3& a, const Vec3& b, const Rect& pixels) {
  Vec2 range(0, 1);
  const auto w = [&](const Vec3& p) { return view.orthographic ? 1 : p.z; };
  const double nearest = 1e-9 * view.target_depth;  // short of the eye, where nothing can be projected
  if (!view.orthographic) keep_positive(range, a.z - nearest, b.z - nearest);
  for (int c = 0; c < 2; ++c) {
    const double focal = c == 0 ? view.focal : -view.focal;
    const double low = pixels.min[c] - view.size[c] / 2;
    const double high = pixels.max[c] - view.size[c] / 2;
    keep_positive(range, focal * a[c] - low * w(a), focal * b[c] - low * w(b));
    keep_positive(range, high * w(a) - focal * a[c], high * w(b) - focal * b[c]);
  }
  return range.x <= range.y ? std::optional(range) : std::nullopt;
}

std::vector<Vec2> corners_in_view(const View& view, const Sketch::Polygon& polygon) {
  constexpr double farthest = 1e6;  // in pixels; a float holds that to a tenth of one
  std::vector<Vec2> corners;
  for (const Vec3& corner : polygon.corners) {
    if (!view.in_front(corner) || !(glm::length(view.project(corner)) < farthest)) return {};
    corners.push_back(view.project(corner));
  }
  return corners;
}

}  // namespace patchlab
