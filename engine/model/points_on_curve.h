// Finds which of many points lie on a curve, without trying them all.
#pragma once

#include "patchlab/geometry/bezier.h"
#include "patchlab/model/box_tree.h"

namespace patchlab {

// The tree's boxes are single points. Returns, in order, all that are within `reach` of the curve, and a few others.
// `expected` is how many are known to lie on it, such as its own ends.
std::vector<Index> points_near_curve(const BoxTree& points, const Bezier& curve, double reach, std::size_t expected);

}  // namespace patchlab
