// Eight floats at a time.
#pragma once

#include "patchlab/geometry/lanes.h"

namespace patchlab {

constexpr int lane_count = 8;

using Lanes = LanesOf<float, lane_count>;

// A struct that keeps lanes on the heap must ask for this: AVX code assumes it, but a portable build would give less.
constexpr int lane_alignment = sizeof(Lanes);

}  // namespace patchlab
