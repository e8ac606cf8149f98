// The straight lines of three control points that make a seam or a joint smooth.
#pragma once

#include "patchlab/model/handles.h"

namespace patchlab {

// What moving a point keeps of the seams around it.
enum class SeamMode : std::uint8_t { free, welded, g1, c1 };

// after - middle = ratio (middle - before), where `middle` is on the seam.
struct Tie {
  PointRef before;
  PointRef middle;
  PointRef after;
  double ratio;
  bool shared_handles;  // below degree 3, a handle also serves the next seam
  bool ratio_is_free;   // a curve's G1 joint: only the direction matters
};

// The ties that this point is part of and that `mode` keeps. Where one cannot be kept, `note` says why.
std::vector<Tie> ties_of(const Model& model, PointRef point, SeamMode mode, std::string& note);

}  // namespace patchlab
