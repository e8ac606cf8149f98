#include "patchlab/render/passes/polygon_store.h"

#include <map>

#include "patchlab/render/passes/piece_store.h"

namespace patchlab {
namespace {

// As polygon.vert declares it.
struct PolygonVertex {
  Texel position_and_u;
  Texel normal_and_v;
  std::array<std::uint32_t, 3> words;  // subpatch, colour and rank
  Texel mitre;
};

constexpr GLuint words_location = 6;
constexpr GLuint mitre_location = 7;

}  // namespace

PolygonStore::PolygonStore(const Model& model, std::span<const Polygon> polygons, std::span<const Stance> stances,
                           const SubpatchStore& subpatches) {
  std::vector<PolygonVertex> vertices;
  std::map<std::uint32_t, std::vector<Index>> by_stance;
  for (const auto& [patch, normal, corners, triangles] : polygons) {
    const Stance& stance = stances[patch];
    std::vector<Index>& indices = by_stance[stance.bits()];
    for (const std::array<Index, 3>& triangle : triangles) {
      for (const Index corner : triangle) indices.push_back(static_cast<Index>(vertices.size()) + corner);
    }
    const std::uint32_t color = subpatch_words(model, patch, subpatches.records()[patch])[2];
    for (const auto& [position, uv, mitre] : corners) {
      vertices.push_back({to_texel({subpatches.space().from_world(position), uv.x}),
                          to_texel({normal, uv.y}),
                          {patch, color, stance.rank},
                          to_texel({mitre, 0})});
    }
  }
  std::vector<Index> all;
  for (const auto& [stance, indices] : by_stance) {
    runs_.push_back({Stance::of_bits(stance), static_cast<Index>(all.size()), static_cast<Index>(indices.size() / 3)});
    all.insert(all.end(), indices.begin(), indices.end());
  }
  glBindVertexArray(array_.name());
  gl::fill<Index>(indices_, GL_ELEMENT_ARRAY_BUFFER, all);
  gl::fill<PolygonVertex>(vertices_, GL_ARRAY_BUFFER, vertices);
  gl::set_attribute(0, 4, GL_FLOAT, sizeof(PolygonVertex), offsetof(PolygonVertex, position_and_u));
  gl::set_attribute(1, 4, GL_FLOAT, sizeof(PolygonVertex), offsetof(PolygonVertex, normal_and_v));
  gl::set_attribute(words_location, 3, GL_UNSIGNED_INT, sizeof(PolygonVertex), offsetof(PolygonVertex, words));
  gl::set_attribute(mitre_location, 3, GL_FLOAT, sizeof(PolygonVertex), offsetof(PolygonVertex, mitre));
}

void PolygonStore::draw(const Run& run, const UseBatch& uses) const {
  glBindVertexArray(array_.name());
  uses.bind();
  glDrawElementsInstanced(GL_TRIANGLES, static_cast<GLsizei>(3 * run.triangles), GL_UNSIGNED_INT,
                          gl::at_offset(run.first * sizeof(Index)), static_cast<GLsizei>(uses.count));
}

}  // namespace patchlab
