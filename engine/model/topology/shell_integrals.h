// Area, volume and moment of whole shells, on all cores.
#pragma once

#include "patchlab/model/topology/shells.h"

namespace patchlab {

// Of what trimming leaves of the patch.
SurfaceIntegrals integrate(const Model& model, Index patch, const Vec3& apex);

struct PatchesAbout {
  std::span<const Index> patches;
  Vec3 apex;
};

// A sum for each list. `flipped` is by patch. The result does not depend on the number of cores.
std::vector<SurfaceIntegrals> integrate_each(const Model& model, std::span<const PatchesAbout> lists,
                                             const std::vector<bool>& flipped, Cancel cancel = nullptr);

}  // namespace patchlab
