// The handles that move, rotate and scale a selection, as outlines on screen.
#pragma once

#include <vector>

#include "patchlab/edit/interaction/drag.h"

namespace patchlab {

struct GizmoHandle {
  enum class Look : std::uint8_t { arrow, knob, circle, square };

  Grip grip;
  Look look;
  std::optional<int> axis;  // which colour it takes
  std::vector<Vec2> outline;
};

// `size` is an arrow's length in pixels. Handles that are seen end-on or edge-on are left out.
std::vector<GizmoHandle> gizmo_handles(const View& view, Tool tool, const Vec3& pivot, const Vec3& normal, double size);

// The nearest handle within `radius` pixels, or null.
const GizmoHandle* pick_handle(const std::vector<GizmoHandle>& handles, const Vec2& pixel, double radius);

}  // namespace patchlab
