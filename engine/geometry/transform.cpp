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

bool is_similarity(const Mat4& matrix, double tolerance) {
  const auto product = [&](int i, int j) { return glm::dot(Vec3(matrix[i]), Vec3(matrix[j])); };
  const Vec3 skew(product(0, 1), product(1, 2), product(2, 0));
  const Vec3 stretch = Vec3(product(0, 0), product(1, 1), product(2, 2)) - product(0, 0);
  return is_affine(matrix) && std::max(max_norm(skew), max_norm(stretch)) < tolerance * product(0, 0);
}

// Averaging a matrix with its inverse transpose leads to the nearest orthogonal one, and squares the error each time.
Mat4 nearest_similarity(const Mat4& matrix) {
  constexpr int steps = 4;
  const double scale = std::cbrt(std::abs(glm::determinant(glm::dmat3(matrix))));
  glm::dmat3 turn = glm::dmat3(matrix) / scale;
  for (int k = 0; k < steps; ++k) turn = (turn + glm::transpose(glm::inverse(turn))) / 2.0;
  return translation(matrix[3]) * Mat4(scale * turn);
}

bool is_mirroring(const Mat4& matrix) { return glm::determinant(glm::dmat3(matrix)) < 0; }

Mat4 inverse_of(const Mat4& matrix) {
  return Mat4(glm::transpose(glm::dmat3(matrix)) / glm::dot(matrix[0], matrix[0])) * translation(-Vec3(matrix[3]));
}

Plane moved(const Plane& plane, const Mat4& matrix) {
  const Vec3 normal = moved_direction(plane.normal, matrix);
  return {normal, plane.offset * scale_of(matrix) + glm::dot(normal, Vec3(matrix[3]))};
}

Box moved(const Box& box, const Mat4& matrix) {
  if (box.empty()) return box;
  Box image{matrix[3], matrix[3]};
  for (int c = 0; c < 3; ++c) {
    image.min += glm::min(Vec3(matrix[c]) * box.min[c], Vec3(matrix[c]) * box.max[c]);
    image.max += glm::max(Vec3(matrix[c]) * box.min[c], Vec3(matrix[c]) * box.max[c]);
  }
  return image;
}

ControlPoint transformed(const ControlPoint& point, const Mat4& matrix) {
  if (!is_affine(matrix)) return control_point(matrix * homogeneous(point));
  return {Vec3(matrix * Vec4(point.position, point.at_infinity() ? 0 : 1)), point.weight};
}

}  // namespace patchlab
