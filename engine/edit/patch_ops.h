// Operations that build on plain patches. They throw Error when they do not apply.
#pragma once

#include "patchlab/edit/change.h"
#include "patchlab/scene/seams.h"

namespace patchlab {

// With `neighbours`, both run on through every patch across the edges that they cut or raise, so that the nets still
// share their points. The shape stays as it is either way.
Change split_patch(const Model& model, Index object, Direction direction, double t, bool neighbours);
Change raise_degree(const Model& model, Index object, Direction direction, bool neighbours);

bool is_open_edge(const Model& model, Index object, Side side);

// Adds a patch that continues this one from an open edge, with C1.
Change grow_patch(const Model& model, Index object, Side side);

// Moves the edge of `seam.b`, which must be whole, onto the span `seam.a`, and its next row into line. Points welded to
// those follow. `Join::corner` asks for C0.
Change match_edge(const Model& model, Seam seam, Join join);

// The two patches' edges that lie closest together, `moving`'s as `b`.
Seam closest_edges(const Model& model, Index fixed, Index moving);

}  // namespace patchlab
