#include "patchlab/scene/moving.h"

#include "patchlab/geometry/transform.h"

namespace patchlab {

std::optional<Revolution> with_turn_moved(Revolution revolution, const Mat4& matrix) {
  const auto turn = transformed_turn(revolution.axis, revolution.degrees, matrix);
  if (!turn) return std::nullopt;
  revolution.thickness *= glm::length(matrix * Vec4(perpendicular(revolution.axis.direction), 0));
  std::tie(revolution.axis, revolution.degrees) = *turn;
  return revolution;
}

Geometry moved(Geometry geometry, const Mat4& matrix) {
  if (auto* revolution = geometry.as<Revolution>()) *revolution = with_turn_moved(*revolution, matrix).value();
  if (auto* nurbs = geometry.as<Nurbs>())
    nurbs->trim.tolerance *=
        std::max({glm::length(Vec3(matrix[0])), glm::length(Vec3(matrix[1])), glm::length(Vec3(matrix[2]))});
  // With weights, centripetal knots depend on where the origin is.
  if (Spline* spline = geometry.spline();
      spline != nullptr && spline->centripetal &&
      std::ranges::any_of(spline->points, [&](const ControlPoint& p) { return p.weight != spline->points[0].weight; }))
    *spline = chain_of(segments(*spline), spline->closed);
  for (ControlPoint& p : geometry.points()) p = transformed(p, matrix);
  return geometry;
}

InternalScene moved(InternalScene scene, const Mat4& matrix) {
  for (Item& item : scene.objects) {
    if (item.recipe) item.recipe = std::make_shared<const Recipe>(transformed(*item.recipe, matrix));
    item.shape = item.recipe ? make(*item.recipe, [&](Index i) { return scene.objects[i].shape; }).surface
                             : moved(std::move(item.shape), matrix);
    item.shape.validate();
  }
  if (std::optional<Camera>& camera = scene.camera) {
    for (Vec3* point : {&camera->eye, &camera->target}) *point = Vec3(matrix * Vec4(*point, 1));
    camera->up = unit_or_zero(Vec3(matrix * Vec4(camera->up, 0)));
  }
  return scene;
}

}  // namespace patchlab
