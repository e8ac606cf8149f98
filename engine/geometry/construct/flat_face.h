// Curves that lie in a plane, and the trimmed plane that they bound.
#pragma once

#include "patchlab/geometry/nurbs.h"

namespace patchlab {

// Segments in order. Straight lines close any gaps between them, and from the last to the first.
using Outline = std::vector<Bezier>;

// An outline that is this near to a plane, as a share of its size, is flat. Faces are sewn across twice as much.
constexpr double flat_share = 1e-4;

struct NearestPlane {
  Plane plane;
  double area = 0;       // that the outline encloses, as seen along the normal, about which it runs anticlockwise
  double deviation = 0;  // of its samples from the plane
  double size = 0;

  bool has_area() const { return area > flat_share * size * size; }
  bool is_flat() const { return deviation <= flat_share * size; }
};

NearestPlane nearest_plane(const Outline& outline);
double distance_from(const Plane& plane, const Outline& outline);
// As seen along the plane's normal.
bool surrounds(const Outline& outline, const Plane& plane, const Vec3& point);

// Puts stretches end to end, each either way round, always going on with the nearest. An outline ends when it is back
// within `tolerance` of its start.
std::vector<Outline> chained(std::vector<Outline> stretches, double tolerance);

// What lies within an odd number of the outlines, in the plane of the largest. Throws Error if none has an area.
Nurbs face_within(const std::vector<Outline>& outlines);
// The plane that it takes, with the deviation of them all.
NearestPlane nearest_plane(const std::vector<Outline>& outlines);

}  // namespace patchlab
