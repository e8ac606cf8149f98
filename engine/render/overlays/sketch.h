// Overlays as plain lists of lines, dots and text. Sizes are in pixels at a line scale of 1.
#pragma once

#include "patchlab/scene/scene.h"

namespace patchlab {

struct Ink {
  Color color;
  double alpha = 1;
};

enum class Layer : std::uint8_t {
  backdrop,     // behind everything, wherever it lies
  ground,       // hidden by surfaces in front, and by one that it lies in
  on_surface,   // hidden by surfaces in front, but not by the one it lies in
  see_through,  // dimmed by surfaces in front
  on_top,
};

struct Sketch {
  // A dot is a line of no length.
  struct Line {
    Vec3 from;
    Vec3 to;
    Ink ink;
    double width;
    Layer layer;
    double end_alpha = 1;  // fades towards `to`
  };
  struct Label {
    Vec3 at;
    std::string text;
    Ink ink;
  };

  // These are placed in image pixels, from the top left.
  struct ScreenLine {
    Vec2 from;
    Vec2 to;
    Ink ink;
    double width;
  };
  struct ScreenBox {
    Rect rect;
    Ink ink;
  };
  struct ScreenText {
    Vec2 at;  // the height is that of the letters' middle
    std::string text;
    Ink ink;
    double align = 0;  // 0 left, 0.5 centre, 1 right
  };

  void line(const Vec3& from, const Vec3& to, const Ink& ink, double width, Layer layer) {
    lines.push_back({from, to, ink, width, layer});
  }
  void polyline(std::span<const Vec3> points, const Ink& ink, double width, Layer layer);

  // With a dark rim, so that it shows on any colour.
  void dot(const Vec3& at, const Ink& ink, double diameter, Layer layer);

  // The head is `head` units long.
  void arrow(const Vec3& from, const Vec3& to, const Vec3& view_direction, double head, const Ink& ink, double width,
             Layer layer);

  double face_edge_width = 0;  // the GPU draws these lines from its own copy of the rims; 0 for none
  std::vector<Line> lines;
  std::vector<Line> dots;  // over all the lines
  std::vector<Label> labels;
  std::vector<ScreenBox> screen_boxes;
  std::vector<ScreenLine> screen_lines;
  std::vector<ScreenText> screen_texts;
};

// Of x, y and z.
constexpr std::array<Color, 3> axis_colors{{{235, 92, 92}, {128, 204, 84}, {84, 152, 245}}};

constexpr Color background_color{38, 42, 50};
constexpr Color text_color{226, 230, 236};
constexpr Color shadow_color{16, 18, 22};

}  // namespace patchlab
