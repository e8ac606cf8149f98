#include "patchlab/io/writers/export_mesh.h"

#include <fmt/format.h>

#include "patchlab/geometry/transform.h"
#include "patchlab/model/analysis/surface_bounds.h"
#include "patchlab/model/parallel.h"
#include "patchlab/scene/moving.h"
#include "patchlab/scene/units.h"
#include "patchlab/scene/uses.h"

namespace patchlab {
namespace {

constexpr double posing_share = 1e-9;  // of the model's size: how exactly it stands

// `tolerance` is in the file's units, and so is finer for a part that some use enlarges.
void mesh_parts(ExportedMesh& exported, double tolerance, double least_tolerance, double rounding) {
  std::map<Index, double> scales;
  for (const Use& use : exported.uses) scales[use.part] = std::max(scales[use.part], scale_of(use.placement));
  const std::vector<std::pair<Index, double>> parts(scales.begin(), scales.end());
  for (const auto& [number, scale] : parts) exported.meshes[number] = {};
  for_each_in_parallel(parts.size(), 1, [&](std::size_t k) {
    const auto [number, scale] = parts[k];
    const Model& part = exported.model.part(number);
    // Welding moves a vertex a little, which comes out of the tolerance.
    exported.meshes.at(number) = tessellate(
        part, std::max(tolerance / scale - part.weld_tolerance(), least_tolerance / scale), rounding / scale);
  });
}

}  // namespace

void ExportedMesh::for_each_copy(const CopyVisitor& visit) const {
  for (const Use& use : uses) {
    const InternalScene& part = model.part(use.part).content();
    if (use.placement == Mat4(1)) {
      visit(meshes.at(use.part), part, use);
      continue;
    }
    Mesh copy = meshes.at(use.part);
    for (Vec3& p : copy.positions) p = moved(p, use.placement);
    for (Mesh::Vertex& vertex : copy.vertices) vertex.normal = moved_direction(vertex.normal, use.placement);
    if (is_mirroring(use.placement)) {
      for (Mesh::Triangle& triangle : copy.triangles) std::swap(triangle.vertices[1], triangle.vertices[2]);
    }
    visit(copy, part, use);
  }
}

std::size_t ExportedMesh::triangle_count() const {
  std::size_t count = 0;
  for (const Use& use : uses) count += meshes.at(use.part).triangles.size();
  return count;
}

Box ExportedMesh::bounds() const {
  Box box;
  for (const Use& use : uses) {
    for (const Vec3& p : meshes.at(use.part).positions) box.add(moved(p, use.placement));
  }
  return box;
}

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
  const auto is_surface = [](const Item& o) { return !o.shape.is_curve(); };
  std::vector<Index> numbers;
  for (Index i = 0; i < scene.objects.size(); ++i) {
    if (!scene.objects[i].hidden && is_surface(scene.objects[i])) numbers.push_back(i);
  }
  scene = without_hidden(std::move(scene), is_surface);
  for (Item& object : scene.objects) object.recipe.reset();
  ExportedMesh exported{.model = Model(posed(std::move(scene), pose, true)), .numbers = std::move(numbers)};
  Model& model = exported.model;
  model.set_up(model.up());
  const Box bounds = surface_bounds(model, 1e-3);
  if (tolerance == 0) tolerance = bounds.diagonal() / 2000;
  if (bounds.diagonal() == 0) throw Error("there is no visible surface to make a mesh of");
  // Float coordinates move a vertex a little, which comes out of the tolerance.
  const double rounding = has_floats ? 1.1e-7 * std::max(max_norm(bounds.min), max_norm(bounds.max)) : 0;
  if (rounding > tolerance / 2) {
    warnings.push_back(
        fmt::format("single-precision coordinates are off by up to {:.1g}: OBJ and PLY keep more digits", rounding));
  }
  double welding = 0;
  bool has_faces = false;
  for (const auto& [part, use, number] : model.placed_parts()) {
    exported.uses.push_back(use);
    welding = std::max(welding, scale_of(use.placement) * part.weld_tolerance());
    has_faces = has_faces || part.has_faces();
  }
  mesh_parts(exported, tolerance - rounding, tolerance / 2, rounding);
  if (exported.triangle_count() == 0 && has_faces)
    throw Error(
        fmt::format("the model is nowhere thicker than its precision of {:.1g}, so its mesh is empty", welding));
  if (pose == ExportPose{} || exported.triangle_count() == 0) return exported;

  // Vertices lie on the surface, so they may all miss its highest and lowest points. Standing the mesh on the bed at
  // its full height moves it too, so that comes out of the tolerance as well.
  const auto correction = [&] { return pose_matrix(exported.bounds(), model.up(), pose, 1); };
  const auto largest_shift = [&](const Mat4& matrix) {
    double shift = 0;
    for (int c = 0; c < 8; ++c)
      shift = std::max(shift, glm::distance(moved(bounds.corner(c), matrix), bounds.corner(c)));
    return shift;
  };
  constexpr double finer = 4;
  const double left = std::max(tolerance - rounding - welding, tolerance / 2);
  if (largest_shift(correction()) > tolerance - left) mesh_parts(exported, left / finer, left / finer, rounding);
  const Mat4 matrix = correction();
  if (largest_shift(matrix) > tolerance - left / finer) return exported;
  for (Use& use : exported.uses) {
    if (use.part != no_index) use.placement = matrix * use.placement;
  }
  if (const auto own = exported.meshes.find(no_index); own != exported.meshes.end()) {
    for (Vec3& p : own->second.positions) p = moved(p, matrix);
  }
  return exported;
}

}  // namespace patchlab
