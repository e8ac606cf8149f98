// Whether a NURBS is its own mirror image, which takes symmetric knots as well as a symmetric net.
#pragma once

#include "patchlab/model/model.h"

namespace patchlab {

// Across the plane on which this coordinate is 0.
Vec3 mirrored(Vec3 v, int axis);

// The direction in which the NURBS runs from one side of that plane to the other, if its two ends mirror each other.
std::optional<Direction> mirrored_direction(const Model& model, Index object, int axis);

// The knots to insert, each as often as it is missing, so that they read the same from both ends of their range.
std::vector<double> missing_mirror_knots(const Knots& knots);

}  // namespace patchlab
