// Area, volume and centroid of the true surface.
#pragma once

#include "patchlab/model/analysis/surface_bounds.h"
#include "patchlab/model/topology/topology.h"

namespace patchlab {

struct Measures {
  double area = 0;
  std::size_t solids = 0;
  double solid_volume = 0;         // summed over the solids, whatever lies beside them
  std::optional<double> volume;    // the same, but only if there is no surface beside them
  std::optional<Vec3> centroid;    // of that volume
  bool has_doubled_sheet = false;  // which is why it has no volume
  double error = 0;                // an estimate, as a share of the area or of the volume, whichever is worse

  static constexpr double converged_error = 1e-6;
  bool converged() const { return error <= converged_error; }
  // For the user, if they did not.
  std::string warning() const;
};

// With the uses, and with what is hidden. A part is measured once, however often it is used and asked about. `gap` is
// as for `topology_within`.
Measures measure(const Model& model, double gap = 0, Cancel cancel = nullptr);

}  // namespace patchlab
