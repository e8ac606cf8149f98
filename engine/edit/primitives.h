// New shapes to start from.
#pragma once

#include "patchlab/edit/profile.h"

namespace patchlab {

// Where a new shape goes: it spans about `size` either way from the plane's origin.
struct Placement {
  ProfilePlane plane;
  double size = 1;
};

// A flat C1 sheet of `counts` patches of these degrees.
std::vector<Object> new_patch_grid(const Placement& placement, std::array<int, 2> counts, std::array<int, 2> degrees);

Object new_curve(const Placement& placement, CurveKind kind);

// Exact; 360 degrees make a closed circle.
Object new_arc(const Placement& placement, double degrees);
Object new_conic(const Placement& placement);

// About the plane's y axis, from the first two points of its profile.
Object new_lathe(const ProfilePlane& plane, const Vec2& first, const Vec2& second);

}  // namespace patchlab
