// Area, and the integrals that give volume and centroid, by adaptive Gauss-Legendre quadrature on a patch.
#pragma once

#include "patchlab/geometry/patch.h"

namespace patchlab {

// `volume` and `moment` are those of the cone from the apex to the surface, signed by the normal. Summed over a closed
// surface that faces outward, they are the solid's volume and its volume times (centroid - apex).
struct SurfaceIntegrals {
  double area = 0;
  double volume = 0;
  Vec3 moment{0};

  void add(const SurfaceIntegrals& part, double orientation = 1) {
    area += part.area;
    volume += orientation * part.volume;
    moment += orientation * part.moment;
  }
};

// Refines until two rules agree to 1e-8 of the area, or the cells are 1/64 of the patch a side.
SurfaceIntegrals integrate(const Patch& patch, const Vec3& apex);

}  // namespace patchlab
