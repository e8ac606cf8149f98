// Writes a mesh as binary glTF: one node for each run of objects with the same name and colour.
#include <tiny_gltf.h>

#include <sstream>
#include <unordered_map>

#include "patchlab/geometry/error.h"
#include "patchlab/io/text.h"
#include "patchlab/io/writers/writers.h"
#include "patchlab/scene/units.h"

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

int add_material(tinygltf::Model& file, const Color& color) {
  const auto linear = [](int channel) {
    const double share = channel / 255.0;
    return share <= 0.04045 ? share / 12.92 : std::pow((share + 0.055) / 1.055, 2.4);
  };
  tinygltf::Material& material = file.materials.emplace_back();
  material.doubleSided = true;
  material.pbrMetallicRoughness.baseColorFactor = {linear(color.red), linear(color.green), linear(color.blue), 1};
  material.pbrMetallicRoughness.metallicFactor = 0;
  material.pbrMetallicRoughness.roughnessFactor = 0.4;
  return static_cast<int>(file.materials.size()) - 1;
}

void add_node(tinygltf::Model& file, const Item& object, const Mesh& mesh, std::span<const Mesh::Triangle> triangles) {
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
  primitive.material = add_material(file, object.color.value_or(default_surface_color));
  const auto number = static_cast<int>(file.nodes.size());
  file.meshes.emplace_back().primitives = {primitive};
  file.nodes.emplace_back().mesh = number;
  file.nodes.back().name = file.meshes.back().name = as_utf8(object.name);
  file.scenes[0].nodes.push_back(number);
}

}  // namespace

std::string write_glb(const InternalScene& scene, const Mesh& mesh, Warnings& /*warnings*/) {
  tinygltf::Model file;
  file.asset.generator = "PatchLab";
  file.buffers.resize(1);
  file.scenes.resize(1);
  file.defaultScene = 0;
  for (auto first = mesh.triangles.begin(); first != mesh.triangles.end();) {
    const Item& object = scene.objects[first->object];
    const auto last = std::find_if(first, mesh.triangles.end(), [&](const Mesh::Triangle& t) {
      return scene.objects[t.object].name != object.name || scene.objects[t.object].color != object.color;
    });
    add_node(file, object, mesh, {first, last});
    first = last;
  }
  // glTF is +Y up and in metres. The nodes stand the model up and scale it, which leaves its coordinates its own.
  const double metres = millimetres_in(scene.unit) / millimetres_in(Unit::metre);
  for (tinygltf::Node& node : file.nodes) {
    if (scene.up == UpAxis::z) node.rotation = {-std::sqrt(0.5), 0, 0, std::sqrt(0.5)};
    if (scene.unit != Unit::none) node.scale = {metres, metres, metres};
  }
  std::ostringstream bytes;
  if (!tinygltf::TinyGLTF().WriteGltfSceneToStream(&file, bytes, false, true))
    throw Error("glTF cannot hold this mesh");
  return std::move(bytes).str();
}

}  // namespace patchlab
