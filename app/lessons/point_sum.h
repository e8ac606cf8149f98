// The construction's point as a sum of control points, each times its basis function.
#pragma once

#include "app/lessons/quantities.h"

namespace patchlab {

// Line by line. The functions are those that the basis plot shows, in its colours, and the point has the view's name.
std::vector<std::vector<FormulaRun>> point_as_sum(const Subject& subject);

}  // namespace patchlab
