// NURBS curves and surfaces with any knots, and their exact Bézier pieces.
#pragma once

#include "patchlab/geometry/patch.h"
#include "patchlab/geometry/trim/trim.h"

namespace patchlab {

// One direction of a spline. It has knots.size() - degree - 1 control points, and is used between `from` and `to`.
struct Knots {
  int degree = 0;
  std::vector<double> knots;
  double from = 0;
  double to = 1;

  int point_count() const { return static_cast<int>(knots.size()) - degree - 1; }
  bool operator==(const Knots&) const = default;
};

// A surface or, with degree 0 in v, a curve.
struct Nurbs {
  std::array<Knots, 2> knots{Knots{}, Knots{0, {0, 1}}};  // by Direction
  std::vector<ControlPoint> points;                       // u runs fastest
  Trim trim;                                              // a surface that has one is a face

  bool is_curve() const { return knots[1].degree == 0; }
  bool operator==(const Nurbs&) const = default;
};

// Evenly spaced from 0 to 1, and repeated at both ends so that the shape reaches its outer points.
Knots clamped_knots(int degree, int point_count);

// The knot intervals that have some length within the range, each by the index of its first knot. The range is
// clipped to where the basis sums to 1. Throws Error for knots that decrease or are too few, or if no range is left.
std::vector<int> active_spans(const Knots& knots);

// Where those intervals start, and where the last one stops.
std::vector<double> span_ends(const Knots& knots);

Bezier bezier_on_span(const Knots& knots, int span, std::span<const Vec4> points);

// `spans` are by Direction.
Patch patch_on_spans(const Nurbs& nurbs, const std::array<int, 2>& spans);

// Of a curve, one for each span.
std::vector<Bezier> segments_of(const Nurbs& curve);

// A curve cut wherever it jumps, as it may at a knot of multiplicity degree + 1. Each piece has only its own points.
std::vector<Nurbs> unbroken_pieces(const Nurbs& curve);

// Objects' parameters run from 0 to 1 evenly by span. These turn one into the knots' own parameter, and back.
double knot_parameter(const Knots& knots, double share);
double share_of_spans(const Knots& knots, double parameter);

// Where control point i pulls hardest: the mean of its knots, after Greville.
double greville_parameter(const Knots& knots, int i);

// The degree + 1 basis functions that are not zero on the span, from that of point span - degree on.
std::vector<double> bspline_basis(const Knots& knots, int span, double parameter);

}  // namespace patchlab
