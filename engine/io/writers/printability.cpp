#include "patchlab/io/writers/printability.h"

#include <fmt/format.h>

#include "patchlab/model/analysis/duplicates.h"
#include "patchlab/model/mesh/mesh_facts.h"
#include "patchlab/model/mesh/thin_places.h"
#include "patchlab/model/topology/seams.h"

namespace patchlab {
namespace {

// In millimetres. A wall needs two lines of the usual 0.4 mm nozzle, and a rod must not bend as it is printed.
constexpr LeastThickness least_printed{.wall = 0.8, .rod = 3};

Printability open_verdict(const ExportedMesh& exported, const MeshFacts& facts) {
  const std::vector<Seam> seams = find_seams(exported.model, exported.model.weld_tolerance());
  const auto open = static_cast<std::size_t>(std::ranges::count_if(seams, &Seam::is_open));
  const std::string edges =
      open == 0
          ? fmt::format("{} edges of triangles have no partner, as on a surface with only one side", facts.open_edges)
          : fmt::format("the model has {} open edge{}, which are {} edges of triangles", open, open == 1 ? "" : "s",
                        facts.open_edges);
  return {false, open, "the mesh is open, so it will not print as it is: " + edges};
}

// Empty if there are none.
std::string named_duplicates(const ExportedMesh& exported, const InternalScene& scene) {
  Duplicates objects = duplicated_objects(exported.model);
  for (auto& [first, later] : objects)
    std::tie(first, later) = std::pair(exported.numbers[first], exported.numbers[later]);
  return objects.empty() ? "" : " (" + describe_duplicates(scene, objects, ", ") + ")";
}

std::string thinness_warning(const Mesh& mesh) {
  const std::optional<ThinPlace> thin = thinnest_place(mesh, least_printed);
  if (!thin) return "";
  const Vec3 at = glm::round(thin->at * 10.0) / 10.0 + 0.0;
  return fmt::format("it is too thin to print: it is {:.2g} mm {} at {:g}, {:g}, {:g}, and a {} needs {:g} mm",
                     thin->thickness, thin->is_rod ? "across" : "thick", at.x, at.y, at.z,
                     thin->is_rod ? "stem or pin" : "wall", thin->is_rod ? least_printed.rod : least_printed.wall);
}

}  // namespace

Printability printability_of(const ExportedMesh& exported, const InternalScene& scene, MeshUse use) {
  const MeshFacts facts = facts_of(exported.mesh);
  if (exported.mesh.has_doubled_sheet) {
    return {false, 0,
            "the mesh will not print as it is: a surface lies on a copy of itself, and the two enclose nothing" +
                named_duplicates(exported, scene)};
  }
  if (facts.open_edges > 0) return open_verdict(exported, facts);
  if (facts.crowded_edges > 0) {
    return {false, 0,
            fmt::format("the mesh may not print: more than two triangles meet at {} edge{}, as where patches are "
                        "duplicated or parts touch{}",
                        facts.crowded_edges, facts.crowded_edges == 1 ? "" : "s", named_duplicates(exported, scene))};
  }
  constexpr double least_written_whole = 1000;
  const char* unit = use == MeshUse::gltf && exported.model.content().unit == Unit::none ? "m" : "mm";
  const Vec3 size = facts.bounds.size();
  const std::string volume =
      facts.volume < least_written_whole ? fmt::format("{:.4g}", facts.volume) : fmt::format("{:.0f}", facts.volume);
  return {true, 0,
          fmt::format("closed, {:.4g} x {:.4g} x {:.4g} {}, volume {} {}³{}", size.x, size.y, size.z, unit, volume,
                      unit, facts.shells > 1 ? fmt::format(", in {} shells", facts.shells) : ""),
          use == MeshUse::printing ? thinness_warning(exported.mesh) : ""};
}

}  // namespace patchlab
