#include "patchlab/io/write.h"

#include <fmt/format.h>

#include <map>
#include <set>

#include "patchlab/io/cad/cad_files.h"
#include "patchlab/io/files.h"
#include "patchlab/io/source.h"
#include "patchlab/io/step/write/write_step.h"
#include "patchlab/io/text.h"
#include "patchlab/io/write_internal.h"
#include "patchlab/io/writers/export_mesh.h"
#include "patchlab/io/writers/printability.h"
#include "patchlab/io/writers/writers.h"
#include "patchlab/scene/limits.h"
#include "patchlab/scene/uses.h"

namespace patchlab {
namespace {

// What a format has room for, beside surfaces.
enum Holds : std::uint16_t {
  curves = 1,
  names = 2,
  colors = 4,
  knots = 8,
  groups = 16,
  trims = 32,
  nested_groups = 64,
  opacity = 128,
  parts = 256,  // with their uses, and what is hidden
};

struct Writer {
  OutputFormat format;
  unsigned holds;
  std::string (*exact)(const InternalScene&, Warnings&);
  std::string (*mesh)(const ExportedMesh&, Warnings&);
};

constexpr std::array<Writer, 9> writers{{
    {{"scene", ".json", "PatchLab scene", false}, 0, nullptr, nullptr},
    {{"bpt", ".bpt", "Bézier patches", false}, 0, write_bpt, nullptr},
    {{"bv", ".bv", "BezierView", false}, names | colors, write_bezierview, nullptr},
    {{"obj", ".obj", "Free-form OBJ", false}, curves | names | knots | groups | trims, write_freeform_obj, nullptr},
    {{"stl", ".stl", "STL mesh", true}, 0, nullptr, write_stl},
    {{"obj-mesh", ".obj", "OBJ mesh", true}, names, nullptr, write_mesh_obj},
    {{"ply", ".ply", "PLY mesh", true}, 0, nullptr, write_ply},
    {{"glb", ".glb", "glTF mesh", true}, names | colors | opacity, nullptr, write_glb},
    {{step_format, ".step", "STEP", false},
     curves | names | colors | knots | trims | nested_groups | opacity | parts,
     step::write_step,
     nullptr},
}};

const Writer& writer_for(const std::filesystem::path& path, const WriteOptions& options) {
  std::string extension = lower_case(path.extension().string());
  if (extension == ".stp") extension = ".step";
  for (const Writer& writer : writers) {
    if (writer.format.extension == extension && (extension != ".obj" || writer.format.is_mesh != options.freeform)) {
      return writer;
    }
  }
  throw Error(path.string() + ": the name must end in .json, .bpt, .bv, .obj, .step, .stl, .ply or .glb");
}

bool is_curve(const Item& object) { return object.shape.is_curve(); }

// OBJ knows a group only by its name.
auto in_nameless_or_twin_group(const InternalScene& scene) {
  std::map<std::string_view, std::set<Index>> named;
  for (const Item& o : scene.objects) {
    if (o.group != no_index) named[scene.groups[o.group].name].insert(o.group);
  }
  return [&scene, named = std::move(named)](const Item& o) {
    return o.group != no_index &&
           (scene.groups[o.group].name.empty() || named.at(scene.groups[o.group].name).size() > 1);
  };
}

// What a format loses of a part, it loses of each use alike.
InternalScene with_each_part_once(InternalScene scene, Hidden hidden) {
  if (hidden == Hidden::left_out) std::erase_if(scene.uses, [](const Use& use) { return use.hidden; });
  std::vector<bool> is_seen(scene.parts.size(), false);
  std::erase_if(scene.uses, [&](const Use& use) {
    const bool is_repeat = is_seen[use.part];
    is_seen[use.part] = true;
    return is_repeat;
  });
  for (Use& use : scene.uses) use.hidden = false;
  return flattened(std::move(scene));
}

void note_lost_uses(const InternalScene& scene, const Writer& writer, Hidden hidden, Warnings& warnings) {
  if ((writer.holds & parts) != 0) return;
  std::vector<std::size_t> counts(scene.parts.size(), 0);
  for (const Use& use : scene.uses) counts[use.part] += !use.hidden || hidden == Hidden::warned_of ? 1 : 0;
  if (const auto count = std::ranges::count_if(scene.uses, &Use::hidden); count > 0 && hidden == Hidden::warned_of) {
    warnings.push_back(fmt::format("hidden uses are {} ({} of {} uses)",
                                   writer.format.is_mesh ? "left out" : "written as visible", count,
                                   scene.uses.size()));
  }
  if (!writer.format.is_mesh && std::ranges::any_of(counts, [](std::size_t uses) { return uses > 1; }))
    warnings.emplace_back("each use of a part is written as a copy of it");
}

// Of a scene without uses.
Warnings losses(const InternalScene& scene, const Writer& writer, Hidden hidden) {
  Warnings warnings;
  const auto counts = [&](const Item& o) { return !o.hidden || hidden == Hidden::warned_of; };
  const auto total = std::ranges::count_if(scene.objects, counts);
  const auto note = [&](bool lost, const auto& has, std::string_view what) {
    const auto count =
        lost ? std::ranges::count_if(scene.objects, [&](const Item& o) { return counts(o) && has(o); }) : 0;
    if (count > 0) warnings.push_back(fmt::format("{} ({} of {} objects)", what, count, total));
  };
  const auto is_named = [](const Item& o) { return !o.name.empty(); };
  const auto is_coloured = [](const Item& o) { return o.color.has_value(); };

  const auto is_revolution = [](const Item& o) { return o.shape.as<Revolution>() != nullptr; };
  const auto is_spline = [](const Item& o) {
    return o.shape.as<Spline>() != nullptr && o.shape.spline()->basis != Basis::bezier;
  };
  const auto is_nurbs_surface = [](const Item& o) { return o.shape.as<Nurbs>() != nullptr && !is_curve(o); };
  // Objects that all have their group's name are that group again when they are read.
  const auto loses_group = [&](const Item& o) {
    if (o.group == no_index) return false;
    const Group& group = scene.groups[o.group];
    return group.parent != no_index || ((writer.holds & groups) == 0 && group.name != o.name);
  };
  const bool is_mesh = writer.format.is_mesh;
  // A curve that a surface is made from lives on in it.
  std::set<const Item*> sources;
  for (const Item& o : scene.objects) {
    for (const Index i : o.recipe ? o.recipe->from : std::vector<Index>{}) sources.insert(&scene.objects[i]);
  }
  const auto is_used_curve = [&](const Item& o) { return is_curve(o) && sources.contains(&o); };
  note((writer.holds & curves) == 0, [&](const Item& o) { return is_curve(o) && !is_used_curve(o); },
       "curves are left out: the format has none");
  note((writer.holds & curves) != 0, is_spline, "splines are written as their Bézier chains");
  note((writer.holds & names) == 0 && writer.mesh != write_stl, is_named, "names are left out");
  note((writer.holds & colors) == 0, is_coloured, "colours are left out");
  note((writer.holds & opacity) == 0, [](const Item& o) { return o.opacity < 1; }, "transparency is left out");
  note(
      !is_mesh, [](const Item& o) { return o.recipe != nullptr; }, "live surfaces are written as they are now");
  note((writer.holds & parts) == 0, [&](const Item& o) { return o.hidden && !(is_mesh && is_used_curve(o)); },
       is_mesh ? "hidden objects are left out" : "hidden objects are written as visible");
  note(!is_mesh && (writer.holds & parts) == 0, is_revolution, "revolutions are written as their patches");
  note(!is_mesh && (writer.holds & knots) == 0, is_nurbs_surface, "NURBS surfaces are written as their patches");
  note(!is_mesh && (writer.holds & nested_groups) == 0, loses_group,
       (writer.holds & groups) != 0 ? "only the innermost groups are kept" : "groups are left out");
  if ((writer.holds & groups) != 0)
    note(true, in_nameless_or_twin_group(scene), "groups without a name of their own are merged or left out");
  for (Index i = 0; i < scene.objects.size(); ++i) {
    const Item& o = scene.objects[i];
    const std::string flaw =
        o.recipe && !o.hidden ? make(*o.recipe, [&](Index k) { return scene.objects[k].shape; }).flaw : "";
    if (!flaw.empty()) warnings.push_back(quoted_word(name_of(scene, i)) + " " + flaw);
  }
  if (!is_mesh && scene.camera) warnings.emplace_back("the camera is left out");
  return warnings;
}

}  // namespace

std::span<const OutputFormat> output_formats() {
  static const auto formats = [] {
    std::array<OutputFormat, writers.size()> all{};
    std::transform(writers.begin(), writers.end(), all.begin(), [](const Writer& w) { return w.format; });
    return all;
  }();
  return formats;
}

const OutputFormat& output_format(const std::filesystem::path& path, const WriteOptions& options) {
  return writer_for(path, options).format;
}

std::string scene_text(const Scene& scene) { return scene_file_text(from_public(scene)); }

void save_scene(const Scene& scene, const std::filesystem::path& path) { save_internal(from_public(scene), path); }

std::vector<std::string> write_scene(const Scene& scene, const std::filesystem::path& path,
                                     const WriteOptions& options) {
  return write_internal(from_public(scene), path, options).warnings;
}

void save_internal(const InternalScene& scene, const std::filesystem::path& path,
                   const std::optional<Viewpoint>& viewpoint) {
  const std::string text = scene_file_text(scene, viewpoint);
  if (text.size() > max_file_bytes)
    throw Error(path.string() + ": the file would be past the limit of 1 GiB, and could not be opened again");
  write_atomically(path, text);
}

Exported write_internal(const InternalScene& scene, const std::filesystem::path& path, const WriteOptions& options,
                        const ExportPose& pose, Hidden hidden) {
  const Writer& writer = writer_for(path, options);
  if (&writer == writers.data()) {
    save_internal(posed(scene, pose, false), path);
    return {};
  }
  const std::optional<InternalScene> once =
      scene.uses.empty() ? std::nullopt : std::optional(with_each_part_once(scene, hidden));
  const std::vector<Item>& objects = (once ? *once : scene).objects;
  Warnings warnings = losses(once ? *once : scene, writer, hidden);
  note_lost_uses(scene, writer, hidden, warnings);
  std::optional<Printability> printability;
  std::string bytes;
  try {
    const bool holds_curves = (writer.holds & curves) != 0;
    const auto is_written = [&](const Item& o) { return !o.hidden || hidden == Hidden::warned_of; };
    if (std::ranges::none_of(objects, [&](const Item& o) { return is_written(o) && (holds_curves || !is_curve(o)); })) {
      throw Error("the scene has no surface to write; .json and free-form OBJ hold curves");
    }
    const auto is_face = [&](const Item& o) { return is_written(o) && o.shape.is_face(); };
    if (!writer.format.is_mesh && (writer.holds & trims) == 0 && std::ranges::any_of(objects, is_face))
      throw Error("the format cannot hold trimmed faces: use .json, .step, free-form OBJ or a mesh");
    if (writer.exact != nullptr) {
      const bool is_step = writer.format.name == step_format;
      InternalScene written = posed(hidden == Hidden::left_out ? without_hidden(scene) : scene, pose, is_step);
      if (!is_step) written = flattened(std::move(written));
      bytes = writer.exact(written, warnings);
    } else {
      const bool has_floats = writer.mesh == write_stl || writer.mesh == write_glb;
      const ExportedMesh exported = mesh_for_export(scene, options.tolerance, pose, has_floats, warnings);
      printability = printability_of(exported, scene, writer.mesh == write_glb ? MeshUse::gltf : MeshUse::printing);
      bytes = writer.mesh(exported, warnings);
    }
  } catch (const Error& error) {
    throw Error(path.string() + ": " + error.what());
  }
  write_atomically(path, bytes);
  for (std::string& warning : warnings) warning.insert(0, path.string() + ": ");
  return {std::move(warnings), std::move(printability)};
}

}  // namespace patchlab
