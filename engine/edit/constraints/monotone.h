// A revolution's profile that never swings past its points: between two of them, its radius and its height each run
// only one way. It is a TCB spline whose tensions and biases are chosen so, and is saved as one.
#pragma once

#include "patchlab/edit/history/change.h"

namespace patchlab {

// Through the same points.
Revolution with_monotone_profile(Revolution revolution);
bool has_monotone_profile(const Geometry& shape);

// Where the change moves, adds or takes away points of such a profile, this chooses its tangents again.
void keep_profiles_monotone(const Model& model, Change& change);

}  // namespace patchlab
