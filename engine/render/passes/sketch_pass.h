// Projects a Sketch in double and draws it as anti-aliased quads.
#pragma once

#include "patchlab/render/frame.h"
#include "patchlab/render/overlays/sketch.h"
#include "patchlab/render/passes/glyph_atlas.h"
#include "patchlab/render/projection.h"

namespace patchlab {

// While it lives, what is drawn is blended, leaves no depth, and is not cut by the near or far plane.
struct OverlayState {
  OverlayState();
  OverlayState(const OverlayState&) = delete;
  OverlayState& operator=(const OverlayState&) = delete;
  ~OverlayState();
};

class SketchPass {
 public:
  void draw(const Frame& frame, const Projection& projection);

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
  void add_polygon(const Sketch::Polygon& polygon, const View& view);
  void add_line(const Sketch::Line& line, double lift, const Projection& projection, double scale);
  void add_letters(const Typeset& set, const Vec2& start, const Ink& ink, int magnification);
  void draw_layer(const Frame& frame, const Projection& projection, Layer layer, bool where_hidden);
  void draw_screen_items(const Frame& frame, const Projection& projection);
  void flush();

  std::optional<gl::Program> program_;
  bool has_glyphs_ = false;  // of the program
  GlyphAtlas atlas_;
  gl::VertexArray array_;
  gl::Buffer buffer_;
  std::vector<Vertex> vertices_;
  double border_ = 1;  // one of the target's pixels, which holds a capsule's soft edge
};

}  // namespace patchlab
