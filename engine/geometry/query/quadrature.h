// Area, and the integrals that give volume and centroid, by adaptive Gauss-Legendre quadrature on a patch.
#pragma once

#include "patchlab/geometry/batch.h"

namespace patchlab {

// `volume` and `moment` are those of the cone from the apex to the surface, signed by the normal. Summed over a closed
// surface that faces outward, they are the solid's volume and its volume times (centroid - apex).
struct SurfaceIntegrals {
  double area = 0;
  double volume = 0;
  Vec3 moment{0};
  // Estimates of how far off those two are, beyond rounding.
  double area_error = 0;
  double volume_error = 0;

  void add(const SurfaceIntegrals& part, double orientation = 1) {
    area += part.area;
    volume += orientation * part.volume;
    moment += orientation * part.moment;
    area_error += part.area_error;
    volume_error += part.volume_error;
  }
  void turn_over() {
    volume = -volume;
    moment = -moment;
  }
};

// Of the cone from the apex to a small piece of surface. `offset` leads there, and `area` is signed as its weight is.
inline SurfaceIntegrals cone_integrals(const Vec3& offset, const Vec3& normal, double area) {
  const double cone = area * glm::dot(offset, normal) / 3;
  return {area, cone, 0.75 * cone * offset};
}

// What sample k of an evaluated grid adds to a rule's sum.
SurfaceIntegrals sample_integrals(const BatchEvaluator& grid, std::size_t k, double weight, const Vec3& apex);

// Splits the cell on which two rules disagree most, until they agree to 1e-7 of the area or better. If that takes too
// many cells, the errors say so.
SurfaceIntegrals integrate(const Patch& patch, const Vec3& apex);

}  // namespace patchlab
