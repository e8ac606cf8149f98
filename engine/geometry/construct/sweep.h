// Surfaces that a curve traces as it moves. Curves are lists of segments. u follows the curve, and v its motion.
#pragma once

#include "patchlab/geometry/nurbs.h"

namespace patchlab {

// Exact.
Nurbs extruded(const std::vector<Bezier>& curve, const Vec3& offset);

struct Swept {
  Nurbs surface;
  bool folds = false;  // some of it runs backwards, in a tight bend or between two mitres
};

// The profile is given in the coordinates of PathFrames. Exact along lines and circles, and otherwise fitted. With
// `caps`, the ends of an open path are closed by fans about it. Throws Error if the path is a point or turns back.
Swept swept(const std::vector<Bezier>& profile, const std::vector<Bezier>& path, const Vec3& up, bool caps);

// Whether its ends are one point, but for a file's rounding.
bool is_loop(std::span<const Bezier> curve);

// The radius of its tightest bend, from samples.
double tightest_radius(std::span<const Bezier> curve);

}  // namespace patchlab
