// The letters of a picture, baked into a texture.
#pragma once

#include <map>
#include <set>

#include "patchlab/geometry/vector.h"
#include "patchlab/gl/objects.h"

namespace patchlab {

class GlyphAtlas {
 public:
  using Key = std::pair<int, char32_t>;  // a height in texels, and a character

  struct Glyph {
    Rect quad;  // in texels from the pen, on the baseline
    Rect texture;
  };

  // Bakes again if any is missing, and binds the texture.
  void hold(std::set<Key> wanted);

  const Glyph& at(const Key& key) const { return glyphs_.at(key); }

 private:
  void bake(const std::set<Key>& keys);

  std::map<Key, Glyph> glyphs_;
  gl::Texture texture_;
};

}  // namespace patchlab
