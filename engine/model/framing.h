// How to show a model that came without a camera: which way is up, and where to stand.
#pragma once

#include "patchlab/model/model.h"

namespace patchlab {

UpAxis guess_up_axis(const Model& model);

// Points that span this subset or, if it is empty, everything that is not hidden.
std::vector<Vec3> outline_points(const Model& model, const Subset& subset = {});

// A three-quarter view of the whole model; a front view if it is only a flat drawing.
Camera opening_camera(const Model& model, double aspect);

}  // namespace patchlab
