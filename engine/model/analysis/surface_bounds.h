// The true extent of a model.
#pragma once

#include "patchlab/model/model.h"

namespace patchlab {

// Of surfaces and curves, not of their nets, and with the uses. It is right to `share` of each part's size.
Box surface_bounds(const Model& model, double share = 1e-8);

}  // namespace patchlab
