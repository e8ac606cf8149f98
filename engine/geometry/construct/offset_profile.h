// The other side of a revolution's wall: its profile, moved sideways. Here x is the distance from the axis, y runs
// along it, and z is 0. Refusals are PlacedErrors in these coordinates.
#pragma once

#include "patchlab/geometry/bezier.h"

namespace patchlab {

// A piece of the offset, and the part of the profile that it faces. At a corner one of the two is a single point.
struct FacingCurves {
  Bezier own;
  Bezier offset;
};

struct OffsetProfile {
  std::vector<Bezier> segments;
  bool is_loop = false;
  std::array<bool, 2> on_axis{};  // its start and its end
  double distance = 0;            // to its left
  double size = 0;
  bool fills_stem = false;  // only for one that starts on the axis and ends off it
};

// In the profile's order. Where a corner or the axis opens a gap there is an arc, and where it makes an overlap both
// sides are cut back.
std::vector<FacingCurves> offset_of(const OffsetProfile& profile);

[[noreturn]] void refuse_crossing_wall(const Vec3& place);

}  // namespace patchlab
