// The benchmark's large models.
#pragma once

#include "patchlab/scene/internal_scene.h"

namespace patchlab::bench {

// About this many C1 bicubic patches on a square 100 wide, with z up: gentle hills, with ripples about a patch wide
// over a quarter of them. From afar every patch is nearly flat, so adapting the level has nothing to gain.
Scene terrain(std::size_t patches);

// The same shape as one cubic NURBS surface, with that many spans.
InternalScene nurbs_terrain(std::size_t spans);

// Shows all of it, from a corner.
inline Camera terrain_camera() { return {{70, -120, 95}, {0, 0, -8}, {0, 0, 1}}; }

// Copies of a z-up model of patches about 7 wide, each turned differently, in a wedge that `field_camera` sees all of.
Scene field_of(const Scene& model, int copies);

// Stands at the wedge's tip, so that the nearest copies are large and the furthest a few pixels wide.
inline Camera field_camera() { return {{0, -14, 14}, {0, 36, 0}, {0, 0, 1}}; }

}  // namespace patchlab::bench
