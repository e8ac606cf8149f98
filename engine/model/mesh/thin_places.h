// Finds where a closed mesh is too thin to print.
#pragma once

#include "patchlab/model/mesh/mesh.h"

namespace patchlab {

struct LeastThickness {
  double wall;
  double rod;  // which is thin all round, and so needs more
};

struct ThinPlace {
  Vec3 at;
  double thickness;
  bool is_rod;
};

// The worst, as a share of its limit. Only sides that face each other count, so a sharp edge or a tip is not thin.
std::optional<ThinPlace> thinnest_place(const Mesh& mesh, const LeastThickness& least);

}  // namespace patchlab
