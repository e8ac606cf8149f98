// Writes an edge's image in the parameters of a face's surface, which STEP calls a pcurve. A reader that lacks it finds
// its own. OpenCASCADE takes 23 points for that, and so is 4e-4 of the radius off for a whole circle on a sphere.
#pragma once

#include <functional>

#include "patchlab/io/step/write/face_surfaces.h"

namespace patchlab::step {

// An arc of a circle or an ellipse, by the angle that is its parameter in the file.
struct ConicArc {
  std::function<Vec3(double)> at;
  double from;
  double to;
};

// None if readers need no help: the arc is short or runs along u or v, or the surface has no angles. None either if
// the arc passes through a pole, where its image jumps.
std::optional<Label> write_pcurve(const ConicArc& arc, const WrittenSurface& surface, EntityWriter& out);

}  // namespace patchlab::step
