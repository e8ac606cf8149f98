#include "patchlab/render/passes/glyph_atlas.h"

#include <bit>

#include "patchlab/render/text/font.h"

namespace patchlab {

void GlyphAtlas::bake(const std::set<Key>& keys) {
  constexpr int gutter = 2;  // keeps filtering from reaching a neighbour
  std::vector<LetterImage> images;
  double area = 0;
  int widest = 0;
  for (const auto& [height, code] : keys) {
    const glm::ivec2 size = images.emplace_back(letter_image(code, height)).size + gutter;
    area += size.x * size.y;
    widest = std::max(widest, size.x + gutter);
  }
  // A power of two, so that rows need no padding.
  const auto width =
      static_cast<int>(std::bit_ceil<unsigned>(std::max({static_cast<int>(std::sqrt(area)), widest, 4})));

  std::vector<glm::ivec2> corners;
  int height = gutter;
  for (glm::ivec2 pen(gutter); const LetterImage& image : images) {
    if (pen.x + image.size.x + gutter > width) pen = {gutter, height};
    corners.push_back(pen);
    pen.x += image.size.x + gutter;
    height = std::max(height, pen.y + image.size.y + gutter);
  }

  std::vector<unsigned char> texels(static_cast<std::size_t>(width) * height);
  glyphs_.clear();
  for (std::size_t k = 0; const Key& key : keys) {
    const auto& [offset, size, coverage] = images[k];
    const glm::ivec2 corner = corners[k++];
    for (int y = 0; y < size.y; ++y)
      std::copy_n(coverage.begin() + y * size.x, size.x, texels.begin() + (corner.y + y) * width + corner.x);
    // With a clear texel all round, which a halo's shifted copies fade into.
    glyphs_[key] = {{offset - 1, offset + size + 1},
                    {Vec2(corner - 1) / Vec2(width, height), Vec2(corner + size + 1) / Vec2(width, height)}};
  }
  glTexImage2D(GL_TEXTURE_2D, 0, GL_R8, width, height, 0, GL_RED, GL_UNSIGNED_BYTE, texels.data());
  glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_LINEAR);
}

void GlyphAtlas::hold(std::set<Key> wanted) {
  // Small letters stay, since changing numbers will soon want them again.
  constexpr int tallest_kept = 64;
  constexpr std::size_t most_kept = 400;
  glActiveTexture(GL_TEXTURE0);
  glBindTexture(GL_TEXTURE_2D, texture_.name());
  const auto is_held = [&](const Key& key) { return glyphs_.contains(key); };
  if (!glyphs_.empty() && std::all_of(wanted.begin(), wanted.end(), is_held)) return;
  wanted.insert({1, ' '});  // a sampler needs a texture, even if it is never read
  for (const auto& [key, glyph] : glyphs_) {
    if (key.first <= tallest_kept && glyphs_.size() <= most_kept) wanted.insert(key);
  }
  bake(wanted);
}

}  // namespace patchlab
