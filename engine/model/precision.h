// How close two points of a model must be to be meant as one.
#pragma once

#include <span>

#include "patchlab/geometry/vector.h"

namespace patchlab {

// The middle one of the diagonals of these boxes, from a sample of them. Boxes of no size do not count.
double median_diagonal(std::span<const Box> boxes);

// From the hulls of its patches and curves. It follows the model's size or, if things lie far apart, the size of the
// largest of them.
double weld_tolerance_for(std::span<const Box> patches, std::span<const Box> curves);
// The same, from the tolerance that the largest thing has alone.
double weld_tolerance_for(const Box& hull, double patch_size, double of_largest_thing);

}  // namespace patchlab
