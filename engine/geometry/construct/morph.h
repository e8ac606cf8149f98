// Blends between curves or patches: raised to a common degree, then (1 - share) a + share b, point by point.
#pragma once

#include "patchlab/geometry/patch.h"

namespace patchlab {

Bezier morph(const Bezier& a, const Bezier& b, double share);
Patch morph(const Patch& a, const Patch& b, double share);

// Chains are first cut wherever either has a joint, so that equal parameters meet.
std::vector<Bezier> morph(const std::vector<Bezier>& a, const std::vector<Bezier>& b, double share);

}  // namespace patchlab
