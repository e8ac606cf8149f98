// A STEP file's faces as trimmed NURBS.
#pragma once

#include "patchlab/geometry/nurbs.h"
#include "patchlab/io/step/edge_uses.h"
#include "patchlab/io/step/placements.h"

namespace patchlab::step {

struct ReadFace {
  Nurbs nurbs;
  double fit_error = 0;  // 0 unless its surface has no exact form
  bool has_open_loop = false;
};

// `face` may also be a bounded surface that stands alone. The result's du x dv points out of its solid. Throws Error.
ReadFace read_face(const Node& face, bool is_reversed, const Units& units, const EdgeUses& uses);

// An edge of a wireframe, as one curve or none. Throws Error.
std::vector<Nurbs> read_loose_edge(const Node& edge, const Units& units, const EdgeUses& uses);

}  // namespace patchlab::step
