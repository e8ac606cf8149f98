#include "patchlab/io/pose.h"

#include "patchlab/geometry/error.h"
#include "patchlab/geometry/transform.h"
#include "patchlab/model/analysis/surface_bounds.h"

namespace patchlab {

Box export_bounds(const Model& model, double share) {
  const Model surfaces = model.only_visible([](const Item& item) { return !item.shape.is_curve(); });
  return surface_bounds(surfaces.placed_patch_count() > 0 ? surfaces : model, share);
}

Mat4 pose_matrix(const Box& bounds, UpAxis up, const ExportPose& pose, double scale) {
  constexpr double rounding = 1e-9;
  const double height = glm::dot(bounds.size(), up_vector(up));
  if (pose.height > 0 && !(height > rounding * bounds.diagonal()))
    throw Error("the model is flat, so it cannot be given a height");
  Mat4 matrix = scaling(Vec3(0), Vec3(pose.height > 0 ? pose.height / height : scale));
  if (!pose.up || bounds.empty()) return matrix;
  matrix *= translation(-bounds.min * up_vector(up));
  return turn_between(up, *pose.up) * matrix;
}

// A quarter turn about x, without a cosine's rounding.
Mat4 turn_between(UpAxis from, UpAxis to) {
  const double way = to == UpAxis::z ? 1 : -1;
  return from == to ? Mat4(1) : Mat4({1, 0, 0, 0}, {0, 0, way, 0}, {0, -way, 0, 0}, {0, 0, 0, 1});
}

}  // namespace patchlab
