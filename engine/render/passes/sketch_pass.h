// Projects a Sketch in double and draws it as anti-aliased quads.
#pragma once

#include "patchlab/render/overlays/sketch.h"
#include "patchlab/render/projection.h"
#include "patchlab/render/text/font.h"

namespace patchlab {

// In pixels towards the eye: enough for a line to clear a sloping surface that it lies in.
constexpr double line_lift = 6;

// While it lives, what is drawn is blended, leaves no depth, and is not cut by the near or far plane.
struct OverlayState {
  OverlayState();
  OverlayState(const OverlayState&) = delete;
  OverlayState& operator=(const OverlayState&) = delete;
  ~OverlayState();
};

class SketchPass {
 public:
  void draw(const Sketch& sketch, const Projection& projection, double scale);

 private:
  struct Vertex {
    std::array<float, 3> point;
    Texel form;
    std::uint32_t tint;
  };

  // Corners go top left, top right, bottom left, bottom right.
  void add_quad(const std::array<Vertex, 4>& corners);
  void add_capsule(const Vec3& from, const Vec3& to, double radius, const Ink& start, const Ink& end);
  void add_box(const Rect& rect, const Rect& texture, double radius, const Ink& ink);
  void add_line(const Sketch::Line& line, const Projection& projection, double scale);
  void add_text(const Sketch::ScreenText& text, double scale);
  void flush(Layer layer);

  std::optional<gl::Program> program_;
  GlyphAtlas atlas_;
  gl::VertexArray array_;
  gl::Buffer buffer_;
  std::vector<Vertex> vertices_;
};

}  // namespace patchlab
