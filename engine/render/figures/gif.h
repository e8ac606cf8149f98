// A looping GIF, through cgif.
#pragma once

#include <memory>

#include "patchlab/render/figures/palette.h"

namespace patchlab {

class GifEncoder {
 public:
  // A GIF's pixel is clear or it is not. Those that are over half covered are shown on the background, and the rest
  // clear.
  static void count_colors(const Image& image, const Color& background, Palette::Histogram& histogram);

  // All frames share one palette, so that nothing flickers. The background is in it exactly.
  GifEncoder(int width, int height, const Palette::Histogram& histogram, const Color& background, bool transparent);
  GifEncoder(const GifEncoder&) = delete;
  GifEncoder& operator=(const GifEncoder&) = delete;
  ~GifEncoder();

  void add_frame(const Image& image, int hundredths);

  // The file's bytes.
  std::string finish();

 private:
  struct Library;

  Palette palette_;
  bool transparent_;
  std::string bytes_;
  std::unique_ptr<Library> library_;
};

}  // namespace patchlab
