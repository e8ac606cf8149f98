// Affine and projective maps, which act on homogeneous control points.
#pragma once

#include "patchlab/geometry/vector.h"

namespace patchlab {

Mat4 translation(const Vec3& offset);

// Right-handed about `axis` through `centre`.
Mat4 rotation(const Vec3& centre, const Vec3& axis, double radians);

Mat4 scaling(const Vec3& centre, const Vec3& factors);

// Across the plane on which coordinate `axis` is zero.
Mat4 reflection(int axis);

bool is_affine(const Mat4& matrix);

// Whether it keeps angles, and so circles and ratios of lengths: it only moves, turns, mirrors and scales evenly.
bool is_similarity(const Mat4& matrix, double tolerance = 1e-12);
// The same for a matrix that is nearly one, as when its numbers were rounded.
Mat4 nearest_similarity(const Mat4& matrix);

// These five are for a similarity.
inline double scale_of(const Mat4& matrix) { return glm::length(Vec3(matrix[0])); }
bool is_mirroring(const Mat4& matrix);
Mat4 inverse_of(const Mat4& matrix);
inline Vec3 moved_direction(const Vec3& unit, const Mat4& matrix) {
  return Vec3(matrix * Vec4(unit, 0)) / scale_of(matrix);
}
Plane moved(const Plane& plane, const Mat4& matrix);

// These two are for any affine map. The box that is returned holds the image.
inline Vec3 moved(const Vec3& point, const Mat4& matrix) { return matrix * Vec4(point, 1); }
Box moved(const Box& box, const Mat4& matrix);

// An affine map leaves the weight as it is, bit for bit.
ControlPoint transformed(const ControlPoint& point, const Mat4& matrix);

// The image of a Bezier or a Patch: mapping the control points maps the shape.
template <class Geometry>
Geometry transformed(Geometry geometry, const Mat4& matrix) {
  for (Vec4& p : geometry.points) p = matrix * p;
  return geometry;
}

}  // namespace patchlab
