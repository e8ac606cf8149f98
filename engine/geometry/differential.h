// Normals and curvatures of a patch, with their limits where its parametrisation degenerates.
#pragma once

#include "patchlab/geometry/patch.h"

namespace patchlab {

// Signs follow the normal du x dv: a sphere with outward normals has positive curvatures.
struct Curvature {
  double gaussian = 0;
  double mean = 0;
  double minimum = 0;
  double maximum = 0;
};

// du x dv as a unit vector. Where that vanishes, as on a collapsed edge, it is the limit from inside the patch: at
// right angles to an edge, along the diagonal at a corner. Zero for a patch that has no area.
Vec3 normal(const Patch& patch, const Vec2& uv);

// Takes the same limit as `normal`.
Curvature curvature(const Patch& patch, const Vec2& uv);

// The derivatives at (u, v) or, where they degenerate, just inside it.
SurfaceJet regular_jet(const Patch& patch, const Vec2& uv);

// The curvature of the normal section in a tangent direction.
double normal_curvature(const SurfaceJet& jet, const Vec3& direction);

// The patch moved so that one corner is the origin. Offsets that are only rounding noise become exactly zero, so that
// derivatives near a collapsed edge keep all their digits.
Patch centred_on_corner(const Patch& patch, int corner);

}  // namespace patchlab
