// The strips that close a wall along the open edges of a surface.
#pragma once

#include "patchlab/geometry/construct/offset_patch.h"
#include "patchlab/scene/geometry.h"

namespace patchlab {

// A stretch of an open edge, on one fitted patch.
struct LipStretch {
  const OffsetPatch* patch;
  Side side;
  double from;
  double to;
};

// One strip for each run of stretches that follow each other. Round ones also get a wedge at each outer corner, and
// throw PlacedError at an inner one. Ends within `rounding` are the same point.
std::vector<Geometry> lips_along(const std::vector<std::vector<LipStretch>>& runs, bool is_round, double tolerance,
                                 double rounding);

}  // namespace patchlab
