// Pieces as the vertices that the shaders read: one vertex for each.
#pragma once

#include "patchlab/gl/objects.h"
#include "patchlab/tessellation/plan.h"

namespace patchlab {

// The layout that piece.glsl describes.
struct PackedPiece {
  std::array<std::uint32_t, 4> shape;
  std::array<std::uint32_t, 4> place;
};

inline std::uint32_t pack_bytes(std::uint32_t a, std::uint32_t b, std::uint32_t c, std::uint32_t d) {
  return a | b << 8 | c << 16 | d << 24;
}

inline std::uint32_t pack_color(const Color& color) { return pack_bytes(color.red, color.green, color.blue, 255); }

inline PackedPiece pack(const Piece& p, std::uint32_t first_texel, std::uint32_t flags, std::uint32_t color) {
  return {{first_texel, pack_bytes(p.outer[0], p.outer[1], p.outer[2], p.outer[3]),
           pack_bytes(p.inner[0], p.inner[1], p.depth[0], p.depth[1]), flags},
          {p.corner[0], p.corner[1], p.subpatch, color}};
}

inline void read_pieces_from(const gl::VertexArray& array, const gl::Buffer& buffer) {
  glBindVertexArray(array.name());
  glBindBuffer(GL_ARRAY_BUFFER, buffer.name());
  gl::set_attribute(0, 4, GL_UNSIGNED_INT, sizeof(PackedPiece), offsetof(PackedPiece, shape));
  gl::set_attribute(1, 4, GL_UNSIGNED_INT, sizeof(PackedPiece), offsetof(PackedPiece, place));
}

// For pieces that are drawn once.
class PieceStream {
 public:
  PieceStream() { read_pieces_from(array_, buffer_); }

  void upload(std::span<const PackedPiece> pieces) { gl::stream(buffer_, GL_ARRAY_BUFFER, pieces); }

  void draw(std::size_t first, std::size_t count) const {
    glBindVertexArray(array_.name());
    glPatchParameteri(GL_PATCH_VERTICES, 1);
    glDrawArrays(GL_PATCHES, static_cast<GLint>(first), static_cast<GLsizei>(count));
  }

 private:
  gl::VertexArray array_;
  gl::Buffer buffer_;
};

}  // namespace patchlab
