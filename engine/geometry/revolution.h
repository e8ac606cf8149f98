// Exact surfaces of revolution: a rational profile times rational circular arcs.
#pragma once

#include <optional>

#include "patchlab/geometry/patch.h"

namespace patchlab {

struct Axis {
  Vec3 origin{0};
  Vec3 direction{0, 1, 0};  // any length but zero

  bool operator==(const Axis&) const = default;
};

// How many equal arcs, of at most a quarter turn each, make up this angle.
int arc_count(double degrees);

// The axis and angle under an affine map, if that takes the circles about the axis to circles about its image.
std::optional<std::pair<Axis, double>> transformed_turn(const Axis& axis, double degrees, const Mat4& matrix);

// One patch an arc, in order: u follows the profile, v the turn, right-handed about the axis. Throws Error for an axis
// without a direction, or an angle of zero or beyond a full turn.
std::vector<Patch> revolve(const Bezier& profile, const Axis& axis, double degrees);

}  // namespace patchlab
