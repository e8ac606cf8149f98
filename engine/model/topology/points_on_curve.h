// Finds which of many points lie on a curve, without trying them all.
#pragma once

#include "patchlab/geometry/bezier.h"
#include "patchlab/model/box_tree.h"

namespace patchlab {

// The tree's boxes are single points. Returns, in order, all that are within `reach` of the curve, and a few others.
std::vector<Index> points_near_curve(const BoxTree& points, const Bezier& curve, double reach);

}  // namespace patchlab
