// The convex hull of points in space, also when they lie in a plane or on a line.
#pragma once

#include <array>
#include <span>
#include <vector>

#include "patchlab/geometry/vector.h"

namespace patchlab {

// By the points' indices.
struct ConvexHull {
  std::vector<std::array<int, 2>> edges;      // without the diagonals of flat sides; in order around a flat hull
  std::vector<std::array<int, 3>> triangles;  // anticlockwise from outside; none for a flat hull
};

ConvexHull convex_hull(std::span<const Vec3> points);

}  // namespace patchlab
