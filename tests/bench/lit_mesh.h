// What a user would pick instead of PatchLab: a mesh that is made once, and drawn with the same lighting.
#pragma once

#include "patchlab/gl/program.h"
#include "patchlab/model/model.h"
#include "patchlab/scene/view.h"

namespace patchlab::bench {

// It has indexed triangles and one instanced draw for each part, and leaves out the back of a closed part.
class LitMesh {
 public:
  // No triangle is further than `tolerance` from the surface.
  LitMesh(const Model& model, double tolerance);

  // The edges are those of the faces, as plain lines of one pixel.
  void draw(const View& view, bool with_edges) const;
  std::size_t triangles() const { return triangles_; }

 private:
  struct Part {
    gl::VertexArray array;
    gl::Buffer vertices;
    gl::Buffer indices;  // of the triangles, and then of the lines
    gl::Buffer placements;
    GLsizei triangle_indices = 0;
    GLsizei line_indices = 0;
    GLsizei uses = 0;
    bool is_closed = false;
  };

  void add_part(const Model& model, Index number, double tolerance);

  Box hull_;
  std::vector<Part> parts_;
  std::size_t triangles_ = 0;
  gl::Program surfaces_;
  gl::Program lines_;
};

}  // namespace patchlab::bench
