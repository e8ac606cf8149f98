#include "patchlab/io/writers/export_mesh.h"

#include <fmt/format.h>

#include "patchlab/model/analysis/measures.h"
#include "patchlab/scene/moving.h"
#include "patchlab/scene/units.h"

namespace patchlab {
namespace {

constexpr double posing_share = 1e-9;  // of the model's size: how exactly it stands

// Vertices lie on the surface, so they may all miss its highest and lowest points.
Mat4 correction_for(const Mesh& mesh, UpAxis up, const ExportPose& pose) {
  Box bounds;
  for (const Vec3& p : mesh.positions) bounds.add(p);
  return pose_matrix(bounds, up, pose, 1);
}

}  // namespace

InternalScene posed(InternalScene scene, const ExportPose& pose, bool to_millimetres) {
  const double scale = to_millimetres ? millimetres_in(scene.unit) : 1;
  if (pose == ExportPose{} && scale == 1) return scene;
  const Model model(scene);
  scene = moved(std::move(scene), pose_matrix(export_bounds(model, posing_share), model.up(), pose, scale));
  scene.up = pose.up.value_or(model.up());
  if (scale != 1 || (to_millimetres && pose.height > 0)) scene.unit = Unit::millimetre;
  return scene;
}

ExportedMesh mesh_for_export(InternalScene scene, double tolerance, const ExportPose& pose, bool has_floats,
                             Warnings& warnings) {
  const auto is_left_out = [](const Item& o) { return o.hidden || o.shape.is_curve(); };
  std::vector<Index> numbers;
  for (Index i = 0; i < scene.objects.size(); ++i) {
    if (!is_left_out(scene.objects[i])) numbers.push_back(i);
  }
  std::erase_if(scene.objects, is_left_out);
  for (Item& object : scene.objects) object.recipe.reset();
  if (scene.objects.empty()) throw Error("there is no visible surface to make a mesh of");
  Model model(posed(std::move(scene), pose, true));
  model.set_up(model.up());
  const Box bounds = surface_bounds(model, 1e-3);
  if (tolerance == 0) tolerance = bounds.diagonal() / 2000;
  if (bounds.diagonal() == 0) throw Error("there is no visible surface to make a mesh of");
  // Welding and float coordinates each move a vertex a little, which comes out of the tolerance.
  const double rounding = has_floats ? 1.1e-7 * std::max(max_norm(bounds.min), max_norm(bounds.max)) : 0;
  if (rounding > tolerance / 2) {
    warnings.push_back(
        fmt::format("single-precision coordinates are off by up to {:.1g}: OBJ and PLY keep more digits", rounding));
  }
  const double left = std::max(tolerance - rounding - model.weld_tolerance(), tolerance / 2);
  Mesh mesh = tessellate(model, left);
  if (mesh.triangles.empty() && model.has_faces())
    throw Error(fmt::format("the model is nowhere thicker than its precision of {:.1g}, so its mesh is empty",
                            model.weld_tolerance()));
  if (pose == ExportPose{} || mesh.triangles.empty()) return {std::move(model), std::move(mesh), std::move(numbers)};

  // Standing it on the bed at its full height moves it too, so that comes out of the tolerance as well.
  const auto largest_shift = [&](const Mat4& matrix) {
    double shift = 0;
    for (int c = 0; c < 8; ++c)
      shift = std::max(shift, glm::distance(Vec3(matrix * Vec4(bounds.corner(c), 1)), bounds.corner(c)));
    return shift;
  };
  constexpr double finer = 4;
  if (largest_shift(correction_for(mesh, model.up(), pose)) > tolerance - left) mesh = tessellate(model, left / finer);
  if (const Mat4 matrix = correction_for(mesh, model.up(), pose); largest_shift(matrix) <= tolerance - left / finer) {
    for (Vec3& p : mesh.positions) p = Vec3(matrix * Vec4(p, 1));
  }
  return {std::move(model), std::move(mesh), std::move(numbers)};
}

}  // namespace patchlab
