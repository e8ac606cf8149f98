// The curves and patches of revolutions that have a thickness.
#pragma once

#include "patchlab/scene/lowering.h"

namespace patchlab {

struct LoweredWall {
  std::vector<Bezier> outline;  // what is turned
  LoweredSurface surface;       // that turned, and then rows for the ends of less than a full turn
};

// Throws Error if the revolution or its wall is not valid. Even counting its patches takes the whole fit, so the latest
// are remembered.
std::shared_ptr<const LoweredWall> lower_wall(const Revolution& revolution);

// With u running fastest.
LoweredSurface turned(const std::vector<Bezier>& profile, const Revolution& revolution);

}  // namespace patchlab
