#include "patchlab/geometry/query/flatten.h"

namespace patchlab {
namespace {

void append_flattened(const Bezier& curve, double tolerance, int depth, std::vector<Vec3>& corners) {
  if (depth == 16 || flatness(curve) <= tolerance) return corners.push_back(cartesian(curve.points.back()));
  const auto [left, right] = split(curve, 0.5);
  append_flattened(left, tolerance, depth + 1, corners);
  append_flattened(right, tolerance, depth + 1, corners);
}

}  // namespace

double flatness(const Bezier& curve) {
  const Vec3 start = cartesian(curve.points.front());
  const Vec3 end = cartesian(curve.points.back());
  double furthest = 0;
  for (const Vec4& p : curve.points) {
    if (p.w <= 0) return infinity;
    furthest = std::max(furthest, distance_to_segment(cartesian(p), start, end));
  }
  return furthest;
}

std::vector<Vec3> flatten(const Bezier& curve, double tolerance) {
  std::vector<Vec3> corners{cartesian(curve.points.front())};
  append_flattened(curve, tolerance, 0, corners);
  return corners;
}

}  // namespace patchlab
