// Operations that refine a NURBS and keep its shape. They throw Error when they do not apply.
#pragma once

#include "patchlab/edit/history/change.h"

namespace patchlab {

// `at` is the object's own parameter, from 0 to 1 evenly by span. Where the knots run across the mirror, they stay
// symmetric.
Change insert_knot(const Model& model, Index object, Direction direction, double at,
                   std::optional<int> mirror_axis = std::nullopt);
// Inserts those that are missing for the knots to read the same from both ends.
Change mirror_knots(const Model& model, Index object, Direction direction);
Change raise_nurbs_degree(const Model& model, Index object, Direction direction);

}  // namespace patchlab
