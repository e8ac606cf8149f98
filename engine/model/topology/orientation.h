// One consistent outside for each connected shell of patches, whichever way the patches are wound.
#pragma once

#include "patchlab/model/topology/seams.h"

namespace patchlab {

struct Orientation {
  std::vector<bool> flipped;       // for each patch: du x dv points to the inside
  bool closed = false;             // there are patches, no edge is open, and every shell has an inside
  bool has_doubled_sheet = false;  // a surface has no open edge only because a copy lies on it
};

// Which way a shell that encloses nothing faces.
enum class OpenShells : std::uint8_t { as_most_patches, away_from_their_middle };

// A closed shell faces out of the solid: outward, or inward if it is a cavity in another.
Orientation orient(const Model& model, std::span<const Seam> seams, OpenShells open_shells);

}  // namespace patchlab
