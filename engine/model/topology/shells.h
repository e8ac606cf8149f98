// Sorts patches into shells, each of which hangs together along seams and has one consistent winding.
#pragma once

#include "patchlab/geometry/query/quadrature.h"
#include "patchlab/model/topology/seams.h"

namespace patchlab {

struct Shell {
  std::vector<Index> patches;
  Box box;
  bool closed = true;     // each of its edges is matched by one that runs the other way
  bool has_area = false;  // more than lines
  // Of one that is only a line: the shell in whose surface it lies, if any.
  Index host = no_index;
  // About the middle of the box, and as the shell faces, if orienting it had to find them.
  std::optional<SurfaceIntegrals> integrals;
};

// A closed shell with the cavities in it.
struct Solid {
  Index outer;
  std::vector<Index> cavities;
};

struct Shells {
  std::vector<Shell> list;
  std::vector<Index> of_patch;  // `no_index` for one that is in none
  std::vector<bool> against;    // for each patch: it is wound against the first of its shell
  // Two patches that lie on each other, as where two boxes touch, cancel out. They are in no shell, and the later is
  // `against` if both face the same way. This is set if some connected piece consists of nothing else.
  bool has_doubled_sheet = false;
};

Shells find_shells(const Model& model, std::span<const Seam> seams);

}  // namespace patchlab
