// Recognises planes, cylinders, cones, spheres and tori, and lines, circles and ellipses, from points on them.
#pragma once

#include <cstdint>
#include <optional>
#include <span>

#include "patchlab/geometry/vector.h"

namespace patchlab {

struct AnalyticSurface {
  enum class Kind : std::uint8_t { plane, cylinder, cone, sphere, torus };

  double distance_to(const Vec3& p) const;

  Kind kind;
  Vec3 origin;              // a point of the plane or of the cylinder's axis; the cone's apex; the centre
  Vec3 axis;                // unit: the plane's normal, or the axis, which points into a cone. Zero for a sphere
  double radius = 0;        // of a torus, that of the circle that its tube follows
  double minor_radius = 0;  // of a torus's tube
  double half_angle = 0;    // between a cone's axis and its side, in radians
};

struct AnalyticCurve {
  enum class Kind : std::uint8_t { line, circle, ellipse };

  // For an ellipse it is right only near the curve.
  double distance_to(const Vec3& p) const;

  Kind kind;
  Vec3 origin;        // a point of the line, or the centre
  Vec3 axis;          // unit: along the line, or at right angles to the plane
  double radius = 0;  // of an ellipse, the greater
  double minor_radius = 0;
  Vec3 major_direction{0};
};

// In lower case, such as "cylinder".
const char* name_of(AnalyticSurface::Kind kind);
const char* name_of(AnalyticCurve::Kind kind);

struct SurfaceSample {
  Vec3 position;
  Vec3 normal;  // unit, and on the same side for all
};

// Each gives the simplest kind that passes through all the points to rounding or, failing that, within `tolerance`. So
// a sliver of an exact cylinder is not taken for a plane.
std::optional<AnalyticSurface> recognise_surface(std::span<const SurfaceSample> samples, double tolerance);
std::optional<AnalyticCurve> recognise_curve(std::span<const Vec3> points, double tolerance);

}  // namespace patchlab
