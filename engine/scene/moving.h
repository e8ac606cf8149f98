// Whole objects and scenes under a map that leaves each its kind.
#pragma once

#include "patchlab/scene/internal_scene.h"

namespace patchlab {

// Without its profile: the axis, the angle and the wall. None if the map would not leave it round.
std::optional<Revolution> with_turn_moved(Revolution revolution, const Mat4& matrix);

// A revolution must stay round.
Geometry moved(Geometry geometry, const Mat4& matrix);

// The same shape and kind, run from the other end.
Spline reversed(Spline spline);
// With u reversed, which turns a surface's normal round and a curve's direction.
Geometry flipped(const Geometry& shape);

// The map must keep angles. The camera and the uses move along, and the parts stay as they are.
InternalScene moved(InternalScene scene, const Mat4& matrix);

}  // namespace patchlab
