#include "patchlab/render/ring_spans.h"

#include "patchlab/gl/program.h"
#include "patchlab/render/piece_stream.h"

namespace patchlab {

RingSpans::RingSpans() : spans_(slot(max_level, max_level) + 1, 0.0F) {
  const gl::Program program(
      {gl::load_stage("surface.vert"), gl::load_stage("surface.tesc"), gl::load_stage("ring_probe.tese")}, {"probe"});
  const gl::Framebuffer target;  // drawing needs a complete one, even with rasterisation off
  const gl::Renderbuffer pixel;
  const int previous = gl::get_integer(GL_DRAW_FRAMEBUFFER_BINDING);
  glBindRenderbuffer(GL_RENDERBUFFER, pixel.name());
  glRenderbufferStorage(GL_RENDERBUFFER, GL_RGBA8, 1, 1);
  glBindFramebuffer(GL_DRAW_FRAMEBUFFER, target.name());
  glFramebufferRenderbuffer(GL_DRAW_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, GL_RENDERBUFFER, pixel.name());
  program.use();

  // Each piece has one inner row, and tries one outer level below it and another above.
  constexpr int half = max_level / 2;
  PieceStream stream;
  std::vector<std::array<float, 3>> vertices;
  for (int inner = 2; inner <= max_level; ++inner) {
    std::vector<PackedPiece> pieces;
    std::size_t triangles = 0;
    for (int outer = 1; outer <= half; ++outer) {
      Piece piece{static_cast<Index>(outer)};
      piece.inner = {static_cast<std::uint8_t>(inner), 2};
      piece.outer = {1, static_cast<std::uint8_t>(outer), 1, static_cast<std::uint8_t>(outer + half)};
      pieces.push_back(pack(piece, 0, 0, 0));
      triangles += piece.triangles();
    }
    vertices.resize(3 * triangles);
    stream.upload(pieces);
    const std::size_t count = gl::capture(GL_TRIANGLES, std::span(vertices), [&] { stream.draw(0, pieces.size()); });
    staggers_[inner] = true;
    for (std::size_t i = 0; i < 3 * count; i += 3) {
      const auto* v = &vertices[i];
      const bool upper = std::min({v[0][1], v[1][1], v[2][1]}) > 0.25F;
      const int outer = static_cast<int>(v[0][2]) + (upper ? half : 0);
      for (int k = 0; k < 3; ++k) {
        const float length = std::abs(v[k][0] - v[(k + 1) % 3][0]);
        spans_[slot(outer, inner)] = std::max(span(outer, inner), length);
        const bool crosses = v[k][1] != v[(k + 1) % 3][1];
        if (outer == inner - 1 && crosses && length * static_cast<float>(inner) > 1.005F) staggers_[inner] = false;
      }
    }
    for (int outer = 1; outer <= max_level; ++outer) {
      // Every span is a multiple of this; the tessellator's own coordinates are rounded.
      const auto unit = static_cast<float>(outer * inner);
      float& span = spans_[slot(outer, inner)];
      span = std::max(std::round(span * unit) / unit, 1 / static_cast<float>(std::min(outer, inner)));
    }
  }
  glBindFramebuffer(GL_DRAW_FRAMEBUFFER, previous);
}

}  // namespace patchlab
