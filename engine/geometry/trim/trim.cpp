#include "patchlab/geometry/trim/trim.h"

#include <array>

namespace patchlab {

Bezier to_bezier(const TrimSegment& segment) {
  Bezier curve;
  curve.points.reserve(segment.size());
  for (const Vec3& p : segment) curve.points.push_back(homogeneous({{p.x, p.y, 0}, p.z}));
  return curve;
}

TrimSegment to_trim_segment(const Bezier& curve) {
  TrimSegment segment;
  segment.reserve(curve.points.size());
  for (const Vec4& p : curve.points) segment.emplace_back(Vec2(cartesian(p)), p.w);
  return segment;
}

TrimLoop rectangle_loop(const Rect& rect) {
  const std::array corners{rect.min, Vec2(rect.max.x, rect.min.y), rect.max, Vec2(rect.min.x, rect.max.y)};
  TrimLoop loop(corners.size());
  for (std::size_t k = 0; k < corners.size(); ++k)
    loop[k].segments = {TrimSegment{{corners[k], 1}, {corners[(k + 1) % corners.size()], 1}}};
  return loop;
}

}  // namespace patchlab
