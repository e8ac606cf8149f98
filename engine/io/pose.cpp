#include "patchlab/io/pose.h"

#include "patchlab/geometry/error.h"
#include "patchlab/geometry/transform.h"
#include "patchlab/model/analysis/measures.h"

namespace patchlab {

Box export_bounds(const Model& model, double share) {
  const auto is_left_out = [](const Item& o) { return o.hidden || o.shape.is_curve(); };
  const std::vector<Item>& objects = model.content().objects;
  if (std::ranges::none_of(objects, is_left_out) || std::ranges::all_of(objects, is_left_out))
    return surface_bounds(model, share);
  InternalScene surfaces{.up = model.up()};
  for (const Item& object : objects) {
    if (!is_left_out(object)) surfaces.objects.push_back({object.shape});
  }
  return surface_bounds(Model(std::move(surfaces)), share);
}

Mat4 pose_matrix(const Box& bounds, UpAxis up, const ExportPose& pose, double scale) {
  constexpr double rounding = 1e-9;
  const double height = glm::dot(bounds.size(), up_vector(up));
  if (pose.height > 0 && !(height > rounding * bounds.diagonal()))
    throw Error("the model is flat, so it cannot be given a height");
  Mat4 matrix = scaling(Vec3(0), Vec3(pose.height > 0 ? pose.height / height : scale));
  if (!pose.up || bounds.empty()) return matrix;
  matrix *= translation(-bounds.min * up_vector(up));
  // A quarter turn about x, without a cosine's rounding.
  const double way = *pose.up == UpAxis::z ? 1 : -1;
  return *pose.up == up ? matrix : Mat4({1, 0, 0, 0}, {0, 0, way, 0}, {0, -way, 0, 0}, {0, 0, 0, 1}) * matrix;
}

}  // namespace patchlab
