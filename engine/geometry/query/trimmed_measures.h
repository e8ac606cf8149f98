// Integrals over, and the extent of, the part of a patch that trimming leaves.
#pragma once

#include "patchlab/geometry/query/quadrature.h"
#include "patchlab/geometry/trim/trim_region.h"

namespace patchlab {

SurfaceIntegrals integrate(const Patch& patch, const TrimRegion& region, const Vec3& apex);

// Grows `box` to within `tolerance` of every extreme of the surface that lies in the region and not on its arcs.
void extend_to_interior(Box& box, const Patch& patch, const TrimRegion& region, double tolerance);

}  // namespace patchlab
