// What a selection or a shading mode changes about each subpatch. It is kept apart from the pieces, so that they stay.
#pragma once

#include "patchlab/gl/program.h"
#include "patchlab/gl/uploader.h"
#include "patchlab/render/frame.h"

namespace patchlab {

// Which of the surfaces to draw. As in layers.glsl.
enum class Layers : std::uint8_t { all, opaque, see_through };

// From 0 for opaque to 127, as in layers.glsl.
std::uint32_t clearness_of(double opacity);

class MarkStore {
 public:
  // The palette's hues are a golden angle apart, and so all but repeat after a Fibonacci number of them.
  static constexpr Index palette_size = 233;

  // Uploads only the marks that have changed. `part` is a number for Model::part.
  void update(const Frame& frame, Index part, gl::Uploader& uploader);
  // Sets what marks.glsl declares.
  void apply(const gl::Program& program, const Frame& frame) const;
  // Whether this use of the part has any such surface.
  bool has(Layers layers, const Use& use) const;

 private:
  using Words = std::array<std::uint32_t, 4>;

  std::vector<Words> texels_;
  // The generation, the styling, what is highlighted, and a hash of the flips.
  std::tuple<std::uint64_t, std::uint64_t, std::vector<Index>, std::size_t> made_from_;
  std::size_t first_clearness_word_ = 0;  // 0 if all is opaque
  bool has_opaque_ = false;
  gl::TexelBuffer buffer_;
};

}  // namespace patchlab
