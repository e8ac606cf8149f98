// The kinder gap that peers are judged by: a triangle that only slides along the surface looks right.
#pragma once

#include "patchlab/render/frame.h"

namespace patchlab::bench {

// The largest distance on screen between a point of the triangle that is in view and the nearest point of its patch.
// Anything under `of_interest` may be given as a larger value that is still under it.
double nearest_point_gap(const View& view, const Patch& patch, const std::array<DrawnVertex, 3>& corners,
                         double of_interest);

}  // namespace patchlab::bench
