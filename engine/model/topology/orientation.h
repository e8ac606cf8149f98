// Gives each shell of patches one outside, whichever way the patches are wound, and finds the solids that they bound.
#pragma once

#include "patchlab/model/topology/shells.h"

namespace patchlab {

struct Orientation {
  std::vector<Shell> shells;
  std::vector<Solid> solids;
  std::vector<Index> shell_of;     // for each patch; `no_index` if it is in none
  std::vector<bool> flipped;       // for each patch: du x dv points to the inside
  bool closed = false;             // there are patches, no edge is open, and every shell has an inside
  bool has_doubled_sheet = false;  // a surface has no open edge only because a copy lies on it
};

// A closed shell faces out of its solid: outward, or inward if it is a cavity. An open one faces as most of its
// patches.
Orientation orient(const Model& model, std::span<const Seam> seams, Cancel cancel = nullptr);

// As `flipped`, but an open shell that is far from flat faces away from its middle, as a bowl's outside does.
std::vector<bool> flipped_outward(const Model& model, const Orientation& orientation);

}  // namespace patchlab
