// What a selection or a shading mode changes about each subpatch. It is kept apart from the pieces, so that they stay.
#pragma once

#include "patchlab/gl/program.h"
#include "patchlab/gl/uploader.h"
#include "patchlab/render/frame.h"

namespace patchlab {

class MarkStore {
 public:
  // The palette's hues are a golden angle apart, and so all but repeat after a Fibonacci number of them.
  static constexpr Index palette_size = 233;

  // Uploads only the marks that have changed.
  void update(const Frame& frame, gl::Uploader& uploader);
  // Sets what marks.glsl declares.
  void apply(const gl::Program& program, const Frame& frame) const;

 private:
  using Words = std::array<std::uint32_t, 4>;

  std::vector<Words> texels_;
  std::array<std::size_t, 3> made_from_{};  // the model's generation, and hashes of the highlighting and the flips
  gl::TexelBuffer buffer_;
};

}  // namespace patchlab
