// The camera, and the part of the window that it looks through.
#pragma once

#include <optional>

#include "patchlab/scene/view.h"

namespace patchlab {

struct Viewing {
  // In the interface's units, which the pointer is measured in too.
  View view() const { return {camera, viewport.max.x - viewport.min.x, viewport.max.y - viewport.min.y}; }

  // Of what is drawn in the view. It falls behind the interface's in a view so small that labels would bury the model.
  double line_scale() const {
    constexpr double least_side = 360;  // for the plain size
    const Vec2 size = viewport.max - viewport.min;
    return std::min(scale, std::max(std::min(size.x, size.y) / least_side, 1.0));
  }

  Camera camera;
  double ground = 0;                       // the grid's height, which is found when the model is framed
  bool framing_pending = false;            // the viewport's shape is not known before the first frame
  bool is_orthographic_for_axis = false;   // and so only until the view is orbited
  std::optional<Camera> fitted_to_lesson;  // while the camera is still that, it follows the viewport's shape

  // Set by the window for each frame.
  Rect viewport{Vec2(0), Vec2(960, 640)};
  double scale = 1;        // of the interface
  double pixel_ratio = 1;  // framebuffer pixels for each of its units
};

}  // namespace patchlab
