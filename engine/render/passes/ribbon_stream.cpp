#include "patchlab/render/passes/ribbon_stream.h"

namespace patchlab {
namespace {

// One draw numbers its vertices in 16 bits.
constexpr std::size_t most_vertices_in_draw = 1 << 14;

}  // namespace

RibbonStream::RibbonStream() {
  glBindVertexArray(array_.name());
  glBindBuffer(GL_ARRAY_BUFFER, vertices_.name());
  gl::set_attribute(0, 3, GL_FLOAT, sizeof(Vertex), offsetof(Vertex, corner));
  gl::set_attribute(1, 3, GL_FLOAT, sizeof(Vertex), offsetof(Vertex, normal));
  gl::set_attribute(2, 2, GL_FLOAT, sizeof(Vertex), offsetof(Vertex, uv));
  gl::set_attribute(3, 4, GL_UNSIGNED_INT, sizeof(Vertex), offsetof(Vertex, words));
  std::vector<std::uint16_t> indices;
  for (std::size_t first = 0; first < most_vertices_in_draw; first += 4) {
    for (const int corner : {0, 1, 2, 2, 1, 3}) indices.push_back(static_cast<std::uint16_t>(first + corner));
  }
  gl::stream(indices_, GL_ELEMENT_ARRAY_BUFFER, std::span<const std::uint16_t>(indices));
}

void RibbonStream::start(std::size_t groups) {
  groups_.resize(groups);
  for (std::vector<Vertex>& group : groups_) group.clear();
}

void RibbonStream::add(std::size_t group, const Ribbon& ribbon, const ModelSpace& space,
                       const std::array<std::uint32_t, 4>& words) {
  for (int k = 0; k < 4; ++k) {
    const Texel corner = to_texel({space.from_world(ribbon.corners[k]), ribbon.uvs[k / 2].x});
    const Texel normal = to_texel({ribbon.normals[k / 2], ribbon.uvs[k / 2].y});
    groups_[group].push_back(
        {{corner[0], corner[1], corner[2]}, {normal[0], normal[1], normal[2]}, {corner[3], normal[3]}, words});
  }
}

std::size_t RibbonStream::upload() {
  first_vertices_.assign(1, 0);
  for (const std::vector<Vertex>& group : groups_) first_vertices_.push_back(first_vertices_.back() + group.size());
  const auto bytes = [](std::size_t vertices) { return static_cast<GLsizeiptr>(vertices * sizeof(Vertex)); };
  glBindBuffer(GL_ARRAY_BUFFER, vertices_.name());
  glBufferData(GL_ARRAY_BUFFER, bytes(first_vertices_.back()), nullptr, GL_STREAM_DRAW);
  for (std::size_t g = 0; g < groups_.size(); ++g) {
    if (has_ribbons(g))
      glBufferSubData(GL_ARRAY_BUFFER, bytes(first_vertices_[g]), bytes(groups_[g].size()), groups_[g].data());
  }
  return first_vertices_.back() * sizeof(Vertex);
}

void RibbonStream::draw(std::size_t group) const {
  glBindVertexArray(array_.name());
  for (std::size_t done = 0; done < groups_[group].size(); done += most_vertices_in_draw) {
    const std::size_t count = std::min(most_vertices_in_draw, groups_[group].size() - done);
    glDrawElementsBaseVertex(GL_TRIANGLES, static_cast<GLsizei>(count / 4 * 6), GL_UNSIGNED_SHORT, nullptr,
                             static_cast<GLint>(first_vertices_[group] + done));
  }
}

}  // namespace patchlab
