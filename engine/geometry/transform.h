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

// An affine map leaves the weight as it is, bit for bit.
ControlPoint transformed(const ControlPoint& point, const Mat4& matrix);

// The image of a Bezier or a Patch: mapping the control points maps the shape.
template <class Geometry>
Geometry transformed(Geometry geometry, const Mat4& matrix) {
  for (Vec4& p : geometry.points) p = matrix * p;
  return geometry;
}

}  // namespace patchlab
