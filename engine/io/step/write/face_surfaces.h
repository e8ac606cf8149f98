// Writes a face's surface as the plane, cylinder, cone, sphere or torus that it is, or else as its B-spline.
#pragma once

#include "patchlab/io/step/write/entities.h"
#include "patchlab/model/model.h"

namespace patchlab::step {

struct WrittenSurface {
  Label label;
  bool agrees = true;  // its normal is on the side of the face's du x dv
  bool is_plane = false;
};

// `seams` are the coedges along which the face meets itself.
WrittenSurface write_surface(const Model& model, Index face, std::span<const Index> seams, EntityWriter& out);

}  // namespace patchlab::step
