// The few colours that stand best for some pictures.
#pragma once

#include <array>
#include <unordered_map>

#include "patchlab/render/image.h"
#include "patchlab/scene/scene.h"

namespace patchlab {

class Palette {
 public:
  // How many pixels have each colour, as 0xRRGGBB.
  using Histogram = std::unordered_map<std::uint32_t, double>;

  static std::uint32_t key_of(const Color& c) { return c.red << 16 | c.green << 8 | c.blue; }

  // At most `most` colours, from 2 to 255. The first is `exact`, and the rest come from cutting the histogram's box.
  Palette(const Histogram& histogram, const Color& exact, std::size_t most);

  const std::vector<Color>& colors() const { return colors_; }

  // The nearest colour or, in a fixed pattern over the picture, the one beyond it, so that slopes show no bands and
  // what is still does not flicker.
  std::uint8_t index_for(const Color& color, int x, int y);

 private:
  std::uint8_t nearest(const Color& color);

  std::vector<Color> colors_;
  std::vector<std::uint8_t> known_;  // by key: 1 more than the nearest's index, or 0
};

}  // namespace patchlab
