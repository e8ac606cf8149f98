// Writes a mesh as binary glTF. Each use is a node that refers to its part's mesh. The scene's own objects get a node
// for each run of them with the same name and colour.
#include <tiny_gltf.h>

#include <map>
#include <sstream>
#include <unordered_map>

#include "patchlab/geometry/error.h"
#include "patchlab/geometry/transform.h"
#include "patchlab/io/text.h"
#include "patchlab/io/writers/export_mesh.h"
#include "patchlab/scene/units.h"
#include "patchlab/scene/uses.h"

namespace patchlab {
namespace {

template <class Item>
int add_accessor(tinygltf::Model& file, const std::vector<Item>& items) {
  constexpr bool indices = std::is_same_v<Item, Index>;
  std::vector<unsigned char>& data = file.buffers[0].data;
  tinygltf::BufferView& view = file.bufferViews.emplace_back();
  view.buffer = 0;
  view.byteOffset = data.size();
  view.byteLength = items.size() * sizeof(Item);
  view.target = indices ? TINYGLTF_TARGET_ELEMENT_ARRAY_BUFFER : TINYGLTF_TARGET_ARRAY_BUFFER;
  const auto* bytes = reinterpret_cast<const unsigned char*>(items.data());
  data.insert(data.end(), bytes, bytes + view.byteLength);

  tinygltf::Accessor& accessor = file.accessors.emplace_back();
  accessor.bufferView = static_cast<int>(file.bufferViews.size()) - 1;
  accessor.count = items.size();
  accessor.type = indices ? TINYGLTF_TYPE_SCALAR : TINYGLTF_TYPE_VEC3;
  accessor.componentType = indices ? TINYGLTF_COMPONENT_TYPE_UNSIGNED_INT : TINYGLTF_COMPONENT_TYPE_FLOAT;
  return static_cast<int>(file.accessors.size()) - 1;
}

int add_material(tinygltf::Model& file, const Color& color, double opacity) {
  const auto linear = [](int channel) {
    const double share = channel / 255.0;
    return share <= 0.04045 ? share / 12.92 : std::pow((share + 0.055) / 1.055, 2.4);
  };
  tinygltf::Material& material = file.materials.emplace_back();
  material.doubleSided = true;
  material.pbrMetallicRoughness.baseColorFactor = {linear(color.red), linear(color.green), linear(color.blue), opacity};
  if (opacity < 1) material.alphaMode = "BLEND";
  material.pbrMetallicRoughness.metallicFactor = 0;
  material.pbrMetallicRoughness.roughnessFactor = 0.4;
  return static_cast<int>(file.materials.size()) - 1;
}

tinygltf::Primitive add_primitive(tinygltf::Model& file, const Mesh& mesh, std::span<const Mesh::Triangle> triangles,
                                  const Item& object) {
  using Floats = std::array<float, 3>;
  const auto floats = [](const Vec3& v) {
    return Floats{static_cast<float>(v.x), static_cast<float>(v.y), static_cast<float>(v.z)};
  };
  std::unordered_map<Index, Index> renumbered;
  std::vector<Floats> positions;
  std::vector<Floats> normals;
  std::vector<Index> indices;
  for (const Mesh::Triangle& triangle : triangles) {
    for (const Index v : triangle.vertices) {
      const auto [entry, is_new] = renumbered.emplace(v, positions.size());
      indices.push_back(entry->second);
      if (!is_new) continue;
      positions.push_back(floats(mesh.position_of(v)));
      normals.push_back(floats(mesh.vertices[v].normal));
    }
  }
  Box box;
  for (const Floats& p : positions) box.add(Vec3(p[0], p[1], p[2]));

  tinygltf::Primitive primitive;
  primitive.mode = TINYGLTF_MODE_TRIANGLES;
  primitive.attributes["POSITION"] = add_accessor(file, positions);
  file.accessors.back().minValues = {box.min.x, box.min.y, box.min.z};
  file.accessors.back().maxValues = {box.max.x, box.max.y, box.max.z};
  primitive.attributes["NORMAL"] = add_accessor(file, normals);
  primitive.indices = add_accessor(file, indices);
  primitive.material = add_material(file, object.color.value_or(default_surface_color), object.opacity);
  return primitive;
}

int add_mesh(tinygltf::Model& file, const std::string& name, std::vector<tinygltf::Primitive> primitives) {
  tinygltf::Mesh& mesh = file.meshes.emplace_back();
  mesh.name = as_utf8(name);
  mesh.primitives = std::move(primitives);
  return static_cast<int>(file.meshes.size()) - 1;
}

tinygltf::Node& add_node(tinygltf::Model& file, const std::string& name, int mesh) {
  file.scenes[0].nodes.push_back(static_cast<int>(file.nodes.size()));
  tinygltf::Node& node = file.nodes.emplace_back();
  node.name = as_utf8(name);
  node.mesh = mesh;
  return node;
}

// Calls visit(first object, triangles) for each run of objects that are alike.
template <class Alike, class Visit>
void for_each_run(const Model& part, const Mesh& mesh, const Alike& are_alike, const Visit& visit) {
  for (auto first = mesh.triangles.begin(); first != mesh.triangles.end();) {
    const Item& object = part.object(first->object);
    const auto last = std::find_if(first, mesh.triangles.end(),
                                   [&](const Mesh::Triangle& t) { return !are_alike(part.object(t.object), object); });
    visit(object, std::span(first, last));
    first = last;
  }
}

// glTF gives a colour to a mesh and not to a node. So a use with a look of its own gets a mesh that shares its part's
// vertices.
class PartMeshes {
 public:
  PartMeshes(tinygltf::Model& file, const ExportedMesh& exported) : file_(file), exported_(exported) {}

  int number_for(const Use& use) {
    const int color = use.color ? use.color->red << 16 | use.color->green << 8 | use.color->blue : -1;
    const std::tuple key(use.part, color, use.opacity.value_or(-1));
    if (const auto known = numbers_.find(key); known != numbers_.end()) return known->second;
    std::vector<tinygltf::Primitive> primitives;
    for (const auto& [primitive, object] : primitives_of(use.part)) {
      primitives.push_back(primitive);
      if (use.color || use.opacity) {
        primitives.back().material =
            add_material(file_, use.color.value_or(object->color.value_or(default_surface_color)),
                         use.opacity.value_or(object->opacity));
      }
    }
    return numbers_[key] = add_mesh(file_, part_name(exported_.model.content(), use.part), std::move(primitives));
  }

 private:
  // Each with the first object that it shows.
  using Primitives = std::vector<std::pair<tinygltf::Primitive, const Item*>>;

  const Primitives& primitives_of(Index part) {
    Primitives& primitives = primitives_[part];
    if (!primitives.empty()) return primitives;
    const Mesh& mesh = exported_.meshes.at(part);
    for_each_run(
        exported_.model.part(part), mesh,
        [](const Item& a, const Item& b) { return a.color == b.color && a.opacity == b.opacity; },
        [&](const Item& object, auto triangles) {
          primitives.emplace_back(add_primitive(file_, mesh, triangles, object), &object);
        });
    return primitives;
  }

  tinygltf::Model& file_;
  const ExportedMesh& exported_;
  std::map<Index, Primitives> primitives_;
  std::map<std::tuple<Index, int, double>, int> numbers_;  // by part, colour and opacity
};

}  // namespace

std::string write_glb(const ExportedMesh& exported, Warnings& /*warnings*/) {
  tinygltf::Model file;
  file.asset.generator = "PatchLab";
  file.buffers.resize(1);
  file.scenes.resize(1);
  file.defaultScene = 0;
  // glTF is +Y up and in metres. The nodes stand the model up and scale it, which leaves its coordinates its own.
  const InternalScene& scene = exported.model.content();
  const double metres = scene.unit != Unit::none ? millimetres_in(scene.unit) / millimetres_in(Unit::metre) : 1;
  if (const auto own = exported.meshes.find(no_index); own != exported.meshes.end()) {
    for_each_run(
        exported.model, own->second,
        [](const Item& a, const Item& b) { return a.name == b.name && a.color == b.color && a.opacity == b.opacity; },
        [&](const Item& object, auto triangles) {
          tinygltf::Node& node = add_node(
              file, object.name, add_mesh(file, object.name, {add_primitive(file, own->second, triangles, object)}));
          if (scene.up == UpAxis::z) node.rotation = {-std::sqrt(0.5), 0, 0, std::sqrt(0.5)};
          if (scene.unit != Unit::none) node.scale = {metres, metres, metres};
        });
  }
  const Mat4 to_file = scaling(Vec3(0), Vec3(metres)) * turn_between(exported.model.up(), UpAxis::y);
  PartMeshes meshes(file, exported);
  for (const Use& use : exported.uses) {
    if (use.part == no_index || exported.meshes.at(use.part).triangles.empty()) continue;
    const Mat4 matrix = to_file * use.placement;
    tinygltf::Node& node =
        add_node(file, use.name.empty() ? part_name(scene, use.part) : use.name, meshes.number_for(use));
    for (int k = 0; k < 16; ++k) node.matrix.push_back(matrix[k / 4][k % 4]);
  }
  std::ostringstream bytes;
  if (!tinygltf::TinyGLTF().WriteGltfSceneToStream(&file, bytes, false, true))
    throw Error("glTF cannot hold this mesh");
  return std::move(bytes).str();
}

}  // namespace patchlab
