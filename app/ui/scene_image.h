// The rendered scene, kept in a texture so that hovering and typing in panels do not draw it again.
#pragma once

#include <tuple>

#include "app/state/shown_scene.h"
#include "patchlab/gl/timer.h"
#include "patchlab/render/canvas.h"

namespace patchlab {

class Renderer;

class SceneImage {
 public:
  // Into the current ImGui window, over the viewport. What the frame cost goes into `display`.
  void draw(const ShownScene& scene, Renderer& renderer, Display& display, Notices& notices);

 private:
  // All that the picture depends on.
  using Inputs = std::tuple<std::uint64_t, std::uint64_t, UpAxis, Camera, std::array<int, 2>, double, double, bool,
                            Shading, Overlays, std::optional<Mat4>>;

  Canvas canvas_;
  gl::Timer timer_;
  std::optional<Inputs> inputs_;
  Selection selection_;
};

}  // namespace patchlab
