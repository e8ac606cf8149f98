// Estimates how large the shell of each coedge is before it is sewn, since the tolerances for sewing follow that.
#pragma once

#include "patchlab/model/topology/coedge.h"

namespace patchlab {

class Model;

// For each coedge, the diagonal of all that its object may hang together with. Two faces that number their edges do so
// only through an edge of one number. Other objects do wherever their coedges come close.
std::vector<double> shell_sizes(const Model& model, std::span<const Coedge> coedges);

}  // namespace patchlab
