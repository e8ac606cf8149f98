// A surface through curves.
#pragma once

#include "patchlab/geometry/nurbs.h"

namespace patchlab {

struct Lofted {
  Nurbs surface;
  bool has_creases = false;  // where the curves have none, since their degree or their weights are too high
};

// It holds each curve exactly, in this order along v: ruled between two, and a natural cubic spline through more.
// Curves are first reversed, and loops restarted, to twist it least. It is G1 or G2 along u wherever all of them are.
// Throws Error if two neighbours are the same.
Lofted lofted(std::vector<std::vector<Bezier>> curves);

}  // namespace patchlab
