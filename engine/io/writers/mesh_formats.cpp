// Writes a mesh as binary STL, OBJ and binary PLY.
#include <fmt/format.h>

#include <bit>

#include "patchlab/io/writers/export_mesh.h"

namespace patchlab {
namespace {

static_assert(std::endian::native == std::endian::little, "STL and PLY are written from memory");

template <class Number>
void append_binary(std::string& out, Number value) {
  const auto bytes = std::bit_cast<std::array<char, sizeof value>>(value);
  out.append(bytes.data(), bytes.size());
}

template <class Number>
void append_binary_vector(std::string& out, const Vec3& v) {
  for (int c = 0; c < 3; ++c) append_binary(out, static_cast<Number>(v[c]));
}

Vec3 in_single_precision(Vec3 v) {
  for (int c = 0; c < 3; ++c) {
    const volatile auto rounded = static_cast<float>(v[c]);  // or GCC 12's vectoriser drops the round trip
    v[c] = rounded;
  }
  return v;
}

// These formats hold a copy of the mesh for each use.
void check_size(const ExportedMesh& exported) {
  if (static_cast<double>(exported.triangle_count()) > most_triangles)
    throw Error(
        "the uses of its parts take over 40 million triangles: choose a larger tolerance, or glTF, which holds each "
        "part once");
}

}  // namespace

std::string write_stl(const ExportedMesh& exported, Warnings& /*warnings*/) {
  check_size(exported);
  std::string out = "Binary STL from PatchLab";  // it must not start with "solid", which means text
  out.resize(80);
  append_binary(out, static_cast<std::uint32_t>(exported.triangle_count()));
  exported.for_each_copy([&](const Mesh& mesh, const InternalScene&, const Use&) {
    for (const Mesh::Triangle& triangle : mesh.triangles) {
      // Readers check the normal against the corners as they are stored, which differs for a sliver.
      const auto corner = [&](int k) { return in_single_precision(mesh.position_of(triangle.vertices[k])); };
      append_binary_vector<float>(out, unit_or_zero(glm::cross(corner(1) - corner(0), corner(2) - corner(0))));
      for (int k = 0; k < 3; ++k) append_binary_vector<float>(out, corner(k));
      append_binary(out, std::uint16_t{0});
    }
  });
  return out;
}

std::string write_mesh_obj(const ExportedMesh& exported, Warnings& warnings) {
  check_size(exported);
  std::string out = "# A mesh from PatchLab\n";
  std::string_view group;
  std::size_t first_position = 1;
  std::size_t first_normal = 1;
  exported.for_each_copy([&](const Mesh& mesh, const InternalScene& part, const Use& use) {
    for (const Vec3& p : mesh.positions) out += fmt::format("v {} {} {}\n", p.x, p.y, p.z);
    for (const auto& [position, n] : mesh.vertices) out += fmt::format("vn {:.9g} {:.9g} {:.9g}\n", n.x, n.y, n.z);
    for (const Mesh::Triangle& triangle : mesh.triangles) {
      const std::string& name =
          part.objects[triangle.object].name.empty() ? use.name : part.objects[triangle.object].name;
      if (std::exchange(group, name) != name) out += obj_group(name, warnings);
      out += 'f';
      for (const Index v : triangle.vertices)
        out += fmt::format(" {}//{}", first_position + mesh.vertices[v].position, first_normal + v);
      out += '\n';
    }
    first_position += mesh.positions.size();
    first_normal += mesh.vertices.size();
  });
  return out;
}

std::string write_ply(const ExportedMesh& exported, Warnings& /*warnings*/) {
  check_size(exported);
  std::string vertices;
  std::string faces;
  Index first = 0;
  exported.for_each_copy([&](const Mesh& mesh, const InternalScene&, const Use&) {
    for (const Mesh::Vertex& vertex : mesh.vertices) {
      append_binary_vector<double>(vertices, mesh.positions[vertex.position]);
      append_binary_vector<float>(vertices, vertex.normal);
    }
    for (const Mesh::Triangle& triangle : mesh.triangles) {
      append_binary(faces, std::uint8_t{3});
      for (const Index v : triangle.vertices) append_binary(faces, first + v);
    }
    first += static_cast<Index>(mesh.vertices.size());
  });
  return fmt::format(
             "ply\nformat binary_little_endian 1.0\ncomment A mesh from PatchLab\n"
             "element vertex {}\nproperty double x\nproperty double y\nproperty double z\n"
             "property float nx\nproperty float ny\nproperty float nz\n"
             "element face {}\nproperty list uchar int vertex_indices\nend_header\n",
             first, exported.triangle_count()) +
         vertices + faces;
}

}  // namespace patchlab
