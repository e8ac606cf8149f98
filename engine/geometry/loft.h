// A surface through curves.
#pragma once

#include "patchlab/geometry/nurbs.h"

namespace patchlab {

// It holds each curve exactly, in this order along v: ruled between two, and a natural cubic spline through more.
// Curves are first reversed, and loops restarted, to twist it least. Throws Error if two neighbours are the same.
Nurbs lofted(std::vector<std::vector<Bezier>> curves);

}  // namespace patchlab
