#include "patchlab/geometry/transform.h"

#include <glm/ext/matrix_transform.hpp>

namespace patchlab {

Mat4 translation(const Vec3& offset) { return glm::translate(Mat4(1), offset); }

Mat4 rotation(const Vec3& centre, const Vec3& axis, double radians) {
  return glm::rotate(translation(centre), radians, axis) * translation(-centre);
}

Mat4 scaling(const Vec3& centre, const Vec3& factors) {
  return glm::scale(translation(centre), factors) * translation(-centre);
}

Mat4 reflection(int axis) {
  Mat4 matrix(1);
  matrix[axis][axis] = -1;
  return matrix;
}

bool is_affine(const Mat4& matrix) {
  return Vec4(matrix[0][3], matrix[1][3], matrix[2][3], matrix[3][3]) == Vec4(0, 0, 0, 1);
}

ControlPoint transformed(const ControlPoint& point, const Mat4& matrix) {
  if (!is_affine(matrix)) return control_point(matrix * homogeneous(point));
  return {Vec3(matrix * Vec4(point.position, point.at_infinity() ? 0 : 1)), point.weight};
}

}  // namespace patchlab
