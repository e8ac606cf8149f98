// STEP knows surfaces only as faces, so a part's patches, revolutions and whole NURBS are turned into those first.
#pragma once

#include "patchlab/model/model.h"

namespace patchlab::step {

struct PartAsFaces {
  Model model;                // all its objects are faces with positive weights
  std::vector<Index> source;  // for each of them, the part's object
};

// Leaves out curves and, with a warning, surfaces that have no area. Throws Error for a face that STEP cannot hold.
PartAsFaces as_faces(const InternalScene& part, std::vector<std::string>& warnings);

// STEP has no points at infinity, no negative weights, and no knot at which a shape may jump.
bool fits_step(const Nurbs& nurbs);

// The same curve, in more segments if it has a weight that is not positive.
std::vector<Bezier> with_positive_weights(std::span<const Bezier> segments);

}  // namespace patchlab::step
