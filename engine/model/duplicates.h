// Patches that lie on each other, which make a mesh that no slicer can fill.
#pragma once

#include "patchlab/model/model.h"

namespace patchlab {

// The objects of each two visible patches that are the same surface, whichever way their parameters run. In order, and
// once each.
std::vector<std::pair<Index, Index>> duplicated_objects(const Model& model);

}  // namespace patchlab
