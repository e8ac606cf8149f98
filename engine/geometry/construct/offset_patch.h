// A patch moved along its normal, fitted as fit.h says.
#pragma once

#include "patchlab/geometry/patch.h"

namespace patchlab {

struct OffsetPatch {
  Patch base;
  Patch step;  // of the same degrees and with weights of 0: the offset is their sum

  Patch sum() const;
};

// `distance` is along du x dv. Exact for planes, cylinders, cones, spheres and tori.
OffsetPatch offset_patch(const Patch& patch, double distance);

// How far it is from the true offset, by the Direction that would have to be halved.
Vec2 offset_errors(const OffsetPatch& offset, double distance);

}  // namespace patchlab
