// Turns every shape, exactly, into rational Bézier patches or curve segments, and evaluates whole objects.
#pragma once

#include "patchlab/geometry/differential.h"
#include "patchlab/scene/scene.h"

namespace patchlab {

// Equal weights become 1, and an all-negative denominator becomes positive; neither changes the surface.
Patch to_patch(const Net& net);
Net to_net(const Patch& patch);

// A curve's segments, or a revolution's profile's, with weights normalised likewise.
std::vector<Bezier> lower_curve(const Spline& spline);

// The same or, for a patch, its section at this v: what the shape's first parameter runs along. For a
// revolution with a wall that is the wall's whole outline.
std::vector<Bezier> curves_along_u(const Shape& shape, double v);

// A shape's patches with u running fastest, and how many lie along u. A curve has none.
struct LoweredSurface {
  std::vector<Patch> patches;
  int count_u = 1;

  // The part of the object's unit square that patch `k` covers.
  Rect domain(std::size_t k) const;
};
LoweredSurface lower_surface(const Shape& shape);

// The same patches as nets. A plain patch keeps its own digits.
std::vector<Net> nets_of(const Shape& shape);

// How many patches `lower_surface` gives, without making them.
std::size_t patch_count(const Shape& shape);

// Throws Error with the reason if the shape cannot be drawn. Every other function here expects a shape that passes.
void validate(const Shape& shape);

// Derivatives are with respect to the object's own parameters, which run over [0, 1] evenly by segment.
struct SurfacePoint {
  Vec3 position;
  Vec3 du;
  Vec3 dv;
  Vec3 normal;
  Curvature curvature;
};
SurfacePoint evaluate_surface(const Shape& shape, const Vec2& uv);

struct CurvePoint {
  Vec3 position;
  Vec3 derivative;
  double curvature;
};
CurvePoint evaluate_curve(const Spline& spline, double t);

}  // namespace patchlab
