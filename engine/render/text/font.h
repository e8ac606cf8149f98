// The embedded font, and its printable ASCII and Latin-1 characters baked into a texture.
#pragma once

#include <string_view>
#include <vector>

#include "patchlab/geometry/vector.h"
#include "patchlab/gl/objects.h"

namespace patchlab {

// The bytes of Inter Regular.
std::string_view font_file();

class GlyphAtlas {
 public:
  struct Glyph {
    Rect quad;  // in pixels from the pen, on the baseline
    Rect texture;
    double advance;
  };

  // Bakes the glyphs again if the height differs from the last.
  void set_height(int pixels);

  std::vector<Glyph> glyphs_of(std::string_view utf8) const;
  void bind() const;

 private:
  int height_ = 0;
  std::vector<Glyph> glyphs_;
  gl::Texture texture_;
};

}  // namespace patchlab
