// A NURBS surface moved along its normal, as one fitted surface.
#pragma once

#include "patchlab/geometry/nurbs.h"

namespace patchlab {

struct FittedSurface {
  Nurbs nurbs;
  double error = 0;  // the largest that was sampled
};

// It has the parameters of the given surface. Where that has a crease or a very tight bend, the error stays above
// `tolerance`.
FittedSurface offset_surface(const Nurbs& surface, double distance, double tolerance);

}  // namespace patchlab
