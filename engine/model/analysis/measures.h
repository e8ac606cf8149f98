// Bounds, area, volume and centroid of the true surface.
#pragma once

#include "patchlab/geometry/query/quadrature.h"
#include "patchlab/model/topology/seams.h"

namespace patchlab {

// Of surfaces and curves, not of their nets, to `share` of the model's size.
Box surface_bounds(const Model& model, double share = 1e-8);

// Of what trimming leaves of the patch.
SurfaceIntegrals integrate(const Model& model, Index patch, const Vec3& apex);

struct Measures {
  double area = 0;
  std::optional<double> volume;    // only for a closed model
  std::optional<Vec3> centroid;    // of the solid
  bool has_doubled_sheet = false;  // which is why it has no volume
  double error = 0;                // an estimate, as a share of the area or of the volume, whichever is worse

  static constexpr double converged_error = 1e-6;
  bool converged() const { return error <= converged_error; }
  // For the user, if they did not.
  std::string warning() const;
};

Measures measure(const Model& model, std::span<const Seam> seams, const std::atomic<bool>* cancel = nullptr);

}  // namespace patchlab
