// A CAD file's curves and surfaces as exact NURBS, with the change of parameter that a conic takes.
#pragma once

#include "patchlab/geometry/nurbs.h"

namespace patchlab {

// Knots whose values are the file's parameters. Between them, a rational conic runs at another speed.
struct MappedKnots {
  enum class Speed : std::uint8_t { same, circular, hyperbolic };

  Knots knots;
  Speed speed = Speed::same;

  // The NURBS's parameter for one of the file's.
  double operator()(double parameter) const;
};

struct LoweredCurve {
  MappedKnots along;
  std::vector<ControlPoint> points;
  double error = 0;  // 0 unless the curve has no exact form

  Nurbs nurbs() const { return {{along.knots, Nurbs{}.knots[1]}, points}; }
};

struct LoweredSheet {
  std::array<MappedKnots, 2> along;  // by Direction
  std::vector<ControlPoint> points;
  double error = 0;  // 0 unless the surface has no exact form

  Nurbs nurbs() const { return {{along[0].knots, along[1].knots}, points}; }
  Vec2 map(const Vec2& uv) const { return {along[0](uv.x), along[1](uv.y)}; }
};

// Arcs of a conic about `centre`. With the speed circular its points are centre + x cos t + y sin t.
LoweredCurve conic_arcs(const Vec3& centre, const Vec3& x, const Vec3& y, double from, double to,
                        MappedKnots::Speed speed = MappedKnots::Speed::circular);

// The knots of a B-spline that act on a range, and for each of their points the number of the whole's.
struct Cropped {
  Knots knots;
  std::vector<int> points;
};

// `period` counts the points of a periodic one, which is unrolled as far as the range asks. For any other it is 0.
Cropped crop(int degree, std::span<const double> knots, int period, double from, double to);

// Each point of a curve along u is carried along a straight v.
LoweredSheet extruded(const LoweredCurve& curve, const Vec3& direction, const Rect& range);

// Each point of a profile along v turns about the axis by the angle u.
LoweredSheet revolved(const LoweredCurve& profile, const Vec3& origin, const Vec3& axis, const Rect& range);

}  // namespace patchlab
