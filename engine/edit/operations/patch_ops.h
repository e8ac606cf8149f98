// Operations that build on plain patches. They throw Error when they do not apply.
#pragma once

#include "patchlab/edit/history/change.h"
#include "patchlab/model/topology/seams.h"

namespace patchlab {

// With `neighbours`, both run on through every patch across the edges that they cut or raise, so that the nets still
// share their points. The shape stays as it is either way.
Change split_patches(const Model& model, const std::vector<Index>& objects, Direction direction, double t,
                     bool neighbours);
Change raise_degrees(const Model& model, const std::vector<Index>& objects, Direction direction, bool neighbours);

bool is_open_edge(const Model& model, Index object, Side side);

// Adds a patch that continues this one from an open edge, with C1.
Change grow_patch(const Model& model, Index object, Side side);

// Moves the edge of `seam.b`, which must be whole, onto the span `seam.a`, and its next row into line. Points welded to
// those follow. `Join::corner` asks for C0.
Change match_edge(const Model& model, Seam seam, Join join);

// The seam that the two patches share or else their closest open edges, with `moving`'s as `b`. It has no `b` if one
// of them has no open edge.
Seam closest_edges(const Model& model, Index fixed, Index moving);

}  // namespace patchlab
