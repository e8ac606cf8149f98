// A curve as it is seen, in the cubic pieces that vector formats have.
#pragma once

#include "patchlab/geometry/bezier.h"
#include "patchlab/scene/view.h"

namespace patchlab {

using Cubic = std::array<Vec2, 4>;  // in pixels

// One exact piece for a polynomial curve of degree 3 or less that the view does not foreshorten. Otherwise as many as
// stay within `tolerance` pixels at sampled places. What lies well outside the picture is left out.
std::vector<Cubic> fit_cubics(const View& view, const Bezier& curve, double tolerance);

}  // namespace patchlab
