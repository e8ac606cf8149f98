#include "patchlab/io/writers/printability.h"

#include <fmt/format.h>

#include "patchlab/geometry/transform.h"
#include "patchlab/model/analysis/duplicates.h"
#include "patchlab/model/mesh/mesh_facts.h"
#include "patchlab/model/mesh/thin_places.h"
#include "patchlab/model/topology/topology.h"

namespace patchlab {
namespace {

// In millimetres. A wall needs two lines of the usual 0.4 mm nozzle, and a rod must not bend as it is printed.
constexpr LeastThickness least_printed{.wall = 0.8, .rod = 3};

// Of all uses together.
MeshFacts facts_of(const ExportedMesh& exported) {
  std::map<Index, MeshFacts> by_part;
  for (const auto& [part, mesh] : exported.meshes) by_part[part] = facts_of(mesh);
  MeshFacts facts{exported.bounds()};
  for (const Use& use : exported.uses) {
    const MeshFacts& own = by_part[use.part];
    facts.shells += own.shells;
    facts.volume += std::pow(scale_of(use.placement), 3) * own.volume;
    facts.open_edges += own.open_edges;
    facts.crowded_edges += own.crowded_edges;
  }
  return facts;
}

Printability open_verdict(const ExportedMesh& exported, const MeshFacts& facts) {
  std::map<Index, std::size_t> uses;
  for (const Use& use : exported.uses) ++uses[use.part];
  std::size_t open = 0;
  for (const auto& [part, count] : uses)
    open += count * std::ranges::count_if(topology_of(exported.model.part(part)).edges, &Seam::is_open);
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

// A part is thinnest in its smallest use.
std::optional<ThinPlace> thinnest_place(const ExportedMesh& exported) {
  std::map<Index, const Use*> smallest;
  for (const Use& use : exported.uses) {
    const Use*& known = smallest[use.part];
    if (known == nullptr || scale_of(use.placement) < scale_of(known->placement)) known = &use;
  }
  const auto share = [](const ThinPlace& p) {
    return p.thickness / (p.is_rod ? least_printed.rod : least_printed.wall);
  };
  std::optional<ThinPlace> worst;
  for (const auto& [part, use] : smallest) {
    const double scale = scale_of(use->placement);
    const std::optional<ThinPlace> own =
        thinnest_place(exported.meshes.at(part), {least_printed.wall / scale, least_printed.rod / scale});
    if (!own) continue;
    const ThinPlace placed{moved(own->at, use->placement), scale * own->thickness, own->is_rod};
    if (!worst || share(placed) < share(*worst)) worst = placed;
  }
  return worst;
}

std::string thinness_warning(const ExportedMesh& exported) {
  const std::optional<ThinPlace> thin = thinnest_place(exported);
  if (!thin) return "";
  const Vec3 at = glm::round(thin->at * 10.0) / 10.0 + 0.0;
  return fmt::format("it is too thin to print: it is {:.2g} mm {} at {:g}, {:g}, {:g}, and a {} needs {:g} mm",
                     thin->thickness, thin->is_rod ? "across" : "thick", at.x, at.y, at.z,
                     thin->is_rod ? "stem or pin" : "wall", thin->is_rod ? least_printed.rod : least_printed.wall);
}

}  // namespace

Printability printability_of(const ExportedMesh& exported, const InternalScene& scene, MeshUse use) {
  const MeshFacts facts = facts_of(exported);
  if (std::ranges::any_of(exported.meshes, [](const auto& entry) { return entry.second.has_doubled_sheet; })) {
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
          use == MeshUse::printing ? thinness_warning(exported) : ""};
}

}  // namespace patchlab
