#include "patchlab/render/text/font.h"

#include <stb_truetype.h>

#include <bit>

namespace patchlab {

std::span<const std::pair<std::string_view, std::string_view>> embedded_fonts();

namespace {

constexpr int first_glyph = 32;
constexpr int glyph_count = 256 - first_glyph;

}  // namespace

std::string_view font_file() { return embedded_fonts()[0].second; }

void GlyphAtlas::set_height(int pixels) {
  if (std::exchange(height_, pixels) == pixels) return;
  const int side = static_cast<int>(std::bit_ceil(13U * pixels));
  std::vector<unsigned char> bitmap(static_cast<std::size_t>(side) * side);
  std::vector<stbtt_bakedchar> baked(glyph_count);
  stbtt_BakeFontBitmap(reinterpret_cast<const unsigned char*>(font_file().data()), 0, static_cast<float>(pixels),
                       bitmap.data(), side, side, first_glyph, glyph_count, baked.data());
  glyphs_.clear();
  for (const stbtt_bakedchar& c : baked) {
    const Rect texels{{c.x0, c.y0}, {c.x1, c.y1}};
    const Vec2 offset(c.xoff, c.yoff);
    glyphs_.push_back(
        {{offset, offset + texels.max - texels.min}, {texels.min / Vec2(side), texels.max / Vec2(side)}, c.xadvance});
  }
  bind();
  glTexImage2D(GL_TEXTURE_2D, 0, GL_R8, side, side, 0, GL_RED, GL_UNSIGNED_BYTE, bitmap.data());
  glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_LINEAR);
}

std::vector<GlyphAtlas::Glyph> GlyphAtlas::glyphs_of(std::string_view utf8) const {
  std::vector<Glyph> result;
  for (std::size_t i = 0; i < utf8.size(); ++i) {
    int code = static_cast<unsigned char>(utf8[i]);
    if ((code & 0xC0) == 0x80) continue;
    if (code >= 0x80) code = code <= 0xC3 && i + 1 < utf8.size() ? (code & 3) << 6 | (utf8[i + 1] & 0x3F) : '?';
    result.push_back(glyphs_[std::max(code - first_glyph, 0)]);
  }
  return result;
}

void GlyphAtlas::bind() const {
  glActiveTexture(GL_TEXTURE0);
  glBindTexture(GL_TEXTURE_2D, texture_.name());
}

}  // namespace patchlab
