// A STEP file's curves in space, and the stretches of them that its edges take.
#pragma once

#include <optional>

#include "patchlab/geometry/construct/lowered.h"
#include "patchlab/io/step/placements.h"

namespace patchlab::step {

struct Curve {
  enum class Kind : std::uint8_t { line, ellipse, hyperbola, parabola, spline };

  // These two are not for a spline.
  Vec3 at(double t) const;
  double parameter_of(const Vec3& point) const;

  // Between two rising parameters.
  LoweredCurve lowered(double from, double to) const;
  // All of it within its trim, and running its way. One without an end goes `reach` from its origin.
  LoweredCurve whole(double reach) const;

  Kind kind = Kind::line;
  // Its points are the origin plus x t, x cos t + y sin t, x cosh t + y sinh t, or x t² + y t.
  Vec3 origin{0};
  Vec3 x{0};
  Vec3 y{0};
  Nurbs spline;
  std::optional<Vec2> trim;  // rising parameters
  bool is_reversed = false;  // a trim has turned it round
};

// All of these throw Error.
Curve read_curve(const Node& curve, const Units& units, int depth = 0);

// Its segments from the point nearest to `start` to that nearest to `stop`. Which way it goes round a closed curve is
// up to `forward`. It has none if it has no length.
std::vector<Bezier> stretch_of(const Curve& curve, const Vec3& start, const Vec3& stop, bool forward,
                               double uncertainty);

// A curve that stands alone, as one NURBS for each of its segments if it is a composite.
std::vector<Nurbs> read_wire(const Node& curve, const Units& units, int depth = 0);

// The knots of a B-spline curve or surface in one direction. `counts` and `values` are unset if its type implies them.
Knots read_knots(const Node& spline, const Node& degree, std::size_t points, const Node& counts, const Node& values);

}  // namespace patchlab::step
