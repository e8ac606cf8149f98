// A surface of revolution as a closed solid of one thickness.
#pragma once

#include "patchlab/geometry/revolution.h"

namespace patchlab {

struct WallStyle {
  double thickness = 0;  // on the side towards the axis, or inside a loop; if negative, on the other
  bool round_lips = false;
  bool solid_stem = false;  // on a full turn: the wall closes above a stem, and leaves it and the foot solid
};

// Each pair of a wall's corners may be tried against each segment.
constexpr std::size_t most_walled_segments = 1000;

struct WallSection {
  std::vector<Bezier> outline;  // the profile, a lip, the offset run backwards, and the other lip
  std::vector<Patch> filling;   // of the outline, for the ends of less than a full turn
};

// Throws PlacedError where it would cross itself, and Error for a profile that is not in one plane with the axis.
WallSection wall_section(const std::vector<Bezier>& profile, const Axis& axis, double degrees, const WallStyle& style);

// The filling at both ends of the turn, in a multiple of the outline's number of patches.
std::vector<Patch> wall_ends(const WallSection& section, const Axis& axis, double degrees);

// Two quarter circles from one side of a wall to the other, which bulge this way.
std::array<Bezier, 2> round_lip(const Vec3& from, const Vec3& to, const Vec3& outward);

}  // namespace patchlab
