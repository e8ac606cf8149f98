// Writes a face's surface as the plane, cylinder, cone, sphere or torus that it is, or else as its B-spline.
#pragma once

#include "patchlab/geometry/query/analytic.h"
#include "patchlab/io/step/write/entities.h"
#include "patchlab/model/model.h"

namespace patchlab::step {

// A cylinder, cone, sphere or torus with the parameters that the file gives it. u is the angle about its axis.
struct RoundSurface {
  AnalyticSurface shape;  // its origin is where v is 0
  Vec3 x;                 // where u is 0

  // Otherwise v is the height along the axis.
  bool has_two_angles() const {
    return shape.kind == AnalyticSurface::Kind::sphere || shape.kind == AnalyticSurface::Kind::torus;
  }
  Vec2 parameters_of(const Vec3& p) const;
};

struct WrittenSurface {
  Label label;
  bool agrees = true;  // its normal is on the side of the face's du x dv
  bool is_plane = false;
  std::optional<RoundSurface> round;
};

// `seams` are the coedges along which the face meets itself.
WrittenSurface write_surface(const Model& model, Index face, std::span<const Index> seams, EntityWriter& out);

}  // namespace patchlab::step
