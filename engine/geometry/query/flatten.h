// A curve as a polyline that stays within a stated distance of it.
#pragma once

#include "patchlab/geometry/bezier.h"

namespace patchlab {

// No point of the curve is further than this from its chord. Infinite unless all weights are positive.
// It takes every inner point's distance: the midpoint alone would pass an S-shaped cubic.
double flatness(const Bezier& curve);

// The polyline's corners, from the curve's start to its end. Halving stops at 2^16 pieces.
std::vector<Vec3> flatten(const Bezier& curve, double tolerance);

}  // namespace patchlab
