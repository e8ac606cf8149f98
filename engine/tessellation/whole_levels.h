// Gives levels to nearly all the pieces of a large model in two passes, where they lie. It leaves halved pieces and
// junctions to LevelSolver, which takes three times as long for a piece.
#pragma once

#include "patchlab/tessellation/clusters.h"
#include "patchlab/tessellation/ring_spans.h"

namespace patchlab {

// For all the pieces of these clusters; no others may have any. Returns the subpatches that it has left out. Those have
// no levels yet, and their neighbours may need higher ones.
std::vector<Index> solve_whole_pieces(const EdgeTable& edges, const RingSpans& spans, Clusters& clusters,
                                      std::span<const Index> visible);

}  // namespace patchlab
