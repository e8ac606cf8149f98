// Ribbons as the vertices that ribbon.vert reads.
#pragma once

#include "patchlab/gl/objects.h"
#include "patchlab/tessellation/model_space.h"
#include "patchlab/tessellation/ribbons.h"

namespace patchlab {

class RibbonStream {
 public:
  RibbonStream();

  // Forgets the last frame's. Ribbons are drawn by groups, which are numbered below this count.
  void start(std::size_t groups);
  // `words` are the record, flags, colour and swatch, as a piece has them.
  void add(std::size_t group, const Ribbon& ribbon, const ModelSpace& space, const std::array<std::uint32_t, 4>& words);
  std::size_t upload();  // returns the bytes

  std::size_t group_count() const { return groups_.size(); }
  bool has_ribbons(std::size_t group) const { return !groups_[group].empty(); }
  void draw(std::size_t group) const;

 private:
  struct Vertex {
    std::array<float, 3> corner;
    std::array<float, 3> normal;
    std::array<float, 2> uv;
    std::array<std::uint32_t, 4> words;
  };

  std::vector<std::vector<Vertex>> groups_;
  std::vector<std::size_t> first_vertices_;  // by group
  gl::VertexArray array_;
  gl::Buffer vertices_;
  gl::Buffer indices_;
};

}  // namespace patchlab
