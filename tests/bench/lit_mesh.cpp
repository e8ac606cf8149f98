#include "lit_mesh.h"

#include <map>

#include "patchlab/geometry/transform.h"
#include "patchlab/model/mesh/mesh.h"
#include "patchlab/model/topology/topology.h"
#include "patchlab/render/projection.h"
#include "patchlab/tessellation/margin.h"

namespace patchlab::bench {
namespace {

const gl::Stage lit_vertices{GL_VERTEX_SHADER, "the mesh's vertex shader", R"(#version 410 core
layout(location = 0) in vec3 point;
layout(location = 1) in vec3 direction;
layout(location = 2) in mat3x4 placement;
uniform vec3 eye;
uniform vec4 clip_x, clip_y, clip_z, clip_w;
out vec3 position;
centroid out vec3 normal;
flat out uint color;
void main() {
  position = vec4(point, 1.0) * placement;
  normal = vec4(direction, 0.0) * placement;
  color = 0xFF80A0C0u;
  gl_Position = vec4(position - eye, 1.0) * mat4(clip_x, clip_y, clip_z, clip_w);
})"};

// Where a triangle has no neighbour on its own face. Each is listed once, by two vertices.
std::vector<Index> face_borders(const Mesh& mesh) {
  struct Border {
    std::array<Index, 2> vertices;
    Index object;
    bool is_inner = false;
  };
  std::map<std::pair<Index, Index>, Border> sides;
  for (const Mesh::Triangle& triangle : mesh.triangles) {
    for (int k = 0; k < 3; ++k) {
      const std::array ends{triangle.vertices.at(k), triangle.vertices.at((k + 1) % 3)};
      const auto [side, is_new] = sides.try_emplace(
          std::minmax(mesh.vertices[ends[0]].position, mesh.vertices[ends[1]].position), Border{ends, triangle.object});
      side->second.is_inner = !is_new && side->second.object == triangle.object;
    }
  }
  std::vector<Index> lines;
  for (const auto& [positions, side] : sides) {
    if (!side.is_inner) lines.insert(lines.end(), side.vertices.begin(), side.vertices.end());
  }
  return lines;
}

}  // namespace

LitMesh::LitMesh(const Model& model, double tolerance)
    : hull_(model.whole_hull()),
      surfaces_({lit_vertices, gl::load_stage("surface.frag")}),
      lines_({lit_vertices, gl::load_stage("flat.frag")}) {
  for (const auto& [placed, uses] : model.used_parts()) add_part(model, placed.use.part, tolerance);
}

void LitMesh::add_part(const Model& model, Index number, double tolerance) {
  const Model& source = model.part(number);
  const Mesh mesh = tessellate(source, tolerance / model.largest_scale(number));
  Part& part = parts_.emplace_back();
  part.is_closed = topology_of(source).closed;
  glBindVertexArray(part.array.name());

  std::vector<std::array<Texel, 2>> vertices;
  vertices.reserve(mesh.vertices.size());
  for (const auto& [position, normal] : mesh.vertices)
    vertices.push_back({to_texel({mesh.positions[position], 1}), to_texel({normal, 0})});
  gl::fill<std::array<Texel, 2>>(part.vertices, GL_ARRAY_BUFFER, vertices);
  for (const GLuint k : {0, 1}) gl::set_attribute(k, 3, GL_FLOAT, sizeof(vertices[0]), k * sizeof(Texel));

  std::vector<Index> indices;
  for (const Mesh::Triangle& t : mesh.triangles) indices.insert(indices.end(), t.vertices.begin(), t.vertices.end());
  part.triangle_indices = static_cast<GLsizei>(indices.size());
  if (source.has_faces()) std::ranges::copy(face_borders(mesh), std::back_inserter(indices));
  part.line_indices = static_cast<GLsizei>(indices.size()) - part.triangle_indices;
  gl::fill<Index>(part.indices, GL_ELEMENT_ARRAY_BUFFER, indices);

  std::vector<std::array<Texel, 3>> placements;
  for (const PlacedPart& placed : model.placed_parts()) {
    if (placed.use.part != number) continue;
    const Mat4 rows = glm::transpose(placed.use.placement);
    placements.push_back({to_texel(rows[0]), to_texel(rows[1]), to_texel(rows[2])});
    part.is_closed = part.is_closed && !is_mirroring(placed.use.placement);
  }
  gl::fill<std::array<Texel, 3>>(part.placements, GL_ARRAY_BUFFER, placements);
  for (const GLuint row : {0, 1, 2}) {
    gl::set_attribute(2 + row, 4, GL_FLOAT, sizeof(placements[0]), row * sizeof(Texel));
    glVertexAttribDivisor(2 + row, 1);
  }
  part.uses = static_cast<GLsizei>(placements.size());
  triangles_ += placements.size() * mesh.triangles.size();
}

void LitMesh::draw(const View& view, bool with_edges) const {
  constexpr double nearest_share = 1e-3;  // of the furthest depth, for an eye within the model's box
  constexpr double line_lift = 2;         // in pixels
  DepthRange depths = depths_of(view, hull_);
  depths.nearest = std::max(depths.nearest, nearest_share * depths.farthest);
  const Projection projection(view, view.screen(), depths);
  glClear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT);
  glEnable(GL_DEPTH_TEST);
  surfaces_.use();
  projection.apply(surfaces_, {});
  for (const Part& part : parts_) {
    (part.is_closed ? glEnable : glDisable)(GL_CULL_FACE);
    glBindVertexArray(part.array.name());
    glDrawElementsInstanced(GL_TRIANGLES, part.triangle_indices, GL_UNSIGNED_INT, nullptr, part.uses);
  }
  glDisable(GL_CULL_FACE);
  if (!with_edges) return;
  lines_.use();
  projection.apply(lines_, {}, line_lift);
  for (const Part& part : parts_) {
    glBindVertexArray(part.array.name());
    glDrawElementsInstanced(GL_LINES, part.line_indices, GL_UNSIGNED_INT,
                            gl::at_offset(part.triangle_indices * sizeof(Index)), part.uses);
  }
}

}  // namespace patchlab::bench
