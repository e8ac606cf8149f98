#include "patchlab/tessellation/ring_spans.h"

namespace patchlab {
namespace {

// For rounding, as a share of a length or an area.
constexpr float slack = 1e-4F;

// Higher inner levels are rare, and probing them all would triple the time. They are used only with an equal outer one.
bool is_probed(int outer, int inner) { return inner <= max_level / 2 || outer == inner; }

// For each direction and outer level, a piece with one inner row and that level on the sides above and below it.
std::vector<Piece> probe_pieces(int inner) {
  std::vector<Piece> pieces;
  for (int d = 0; d < 2; ++d) {
    for (int outer = 1; outer <= max_level; ++outer) {
      if (!is_probed(outer, inner)) continue;
      Piece& piece = pieces.emplace_back(Piece{static_cast<Index>(d * max_level + outer - 1)});
      piece.inner[d] = static_cast<std::uint8_t>(inner);
      piece.inner[1 - d] = 2;
      for (const Side side : all_sides)
        piece.outer[index_of(side)] = static_cast<std::uint8_t>(index_of(along(side)) == d ? outer : 1);
    }
  }
  return pieces;
}

}  // namespace

bool RingSpans::measure(const Tessellator& tessellate, int inner) {
  const std::vector<Piece> pieces = probe_pieces(inner);
  const std::vector<Vertex> vertices = tessellate(pieces);
  constexpr int numbers = 2 * max_level;
  std::array<int, numbers> triangles{};
  std::array<float, numbers> areas{};
  staggers_[inner] = is_probed(inner - 1, inner);
  for (std::size_t i = 0; i + 2 < vertices.size(); i += 3) {
    const Vertex* v = &vertices[i];
    if (!(v[0][2] >= 0 && v[0][2] < numbers)) return false;
    const auto number = static_cast<int>(v[0][2]);
    const int d = number / max_level;
    const int outer = number % max_level + 1;
    ++triangles[number];
    areas[number] +=
        std::abs((v[1][0] - v[0][0]) * (v[2][1] - v[0][1]) - (v[2][0] - v[0][0]) * (v[1][1] - v[0][1])) / 2;
    // Tessellators round their coordinates. As in the shader, a vertex's number gives its true place.
    const auto place = [&](const Vertex& vertex) {
      const auto level = static_cast<float>(vertex[1 - d] == 0 || vertex[1 - d] == 1 ? outer : inner);
      return std::rint(vertex[d] * level) / level;
    };
    const std::array places{place(v[0]), place(v[1]), place(v[2])};
    for (int k = 0; k < 3; ++k) {
      const float length = std::abs(places[k] - places[(k + 1) % 3]);
      spans_[slot(outer, inner)] = std::max(span(outer, inner), length);
      const bool crosses = v[k][1 - d] != v[(k + 1) % 3][1 - d];
      if (outer == inner - 1 && crosses && length * static_cast<float>(inner) > 1 + slack) staggers_[inner] = false;
    }
  }
  for (const Piece& piece : pieces) {
    if (triangles[piece.subpatch] != piece.triangles() || !(std::abs(areas[piece.subpatch] - 1) < slack)) return false;
  }
  for (int outer = 1; outer <= max_level; ++outer) {
    if (!is_probed(outer, inner)) spans_[slot(outer, inner)] = 1;
  }
  // The level solver's last resort is equal levels, which have to be joined step by step.
  return span(inner, inner) * static_cast<float>(inner) <= 1 + slack;
}

RingSpans RingSpans::measured(const Tessellator& tessellate) {
  RingSpans spans;
  spans.spans_.resize(slot(max_level, max_level) + 1, 0);
  for (int inner = 2; inner <= max_level; ++inner) {
    if (!spans.measure(tessellate, inner)) return {};
  }
  return spans;
}

}  // namespace patchlab
