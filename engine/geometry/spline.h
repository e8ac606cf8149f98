// Curves as people draw them (Bézier chains, Catmull-Rom, TCB, B-splines) and their exact Bézier segments.
#pragma once

#include <cstdint>

#include "patchlab/geometry/bezier.h"

namespace patchlab {

enum class Basis : std::uint8_t { bezier, catmull_rom, tcb, bspline };

// How two segments of a chain meet, from weakest to strongest.
enum class Join : std::uint8_t { corner, g1, c1 };

struct Tcb {
  double tension = 0;
  double continuity = 0;
  double bias = 0;

  bool operator==(const Tcb&) const = default;
};

struct Spline {
  Basis basis = Basis::bezier;
  int degree = 0;            // of each segment of a Bézier chain; 0 makes all points one segment
  bool closed = false;       // a loop; a closed Bézier chain may leave out its last point, which is its first
  bool guide_ends = false;   // Catmull-Rom and TCB: the first and last points only steer
  bool centripetal = false;  // Catmull-Rom: knots by the square root of distance, which never loops or overshoots
  std::vector<ControlPoint> points;
  std::vector<Tcb> tcb;     // TCB: one for each point, or none for all zero
  std::vector<Join> joins;  // Bézier: what editing keeps at the start of each segment, or none for all corners
  std::vector<bool> sharp;  // the other bases: one for each point, or none. The curve ends there and starts afresh

  bool operator==(const Spline&) const = default;
};

// The degree of the segments that `segments` gives.
int segment_degree(const Spline& spline);

// The number of segments: 0 when there are too few points, or they do not fill a whole Bézier segment.
int segment_count(const Spline& spline);

// Throws Error, saying how many points it takes, when `segment_count` is 0.
std::vector<Bezier> segments(const Spline& spline);

// The Bézier chain through segments that meet end to end, raised to their highest degree.
Spline chain_of(const std::vector<Bezier>& parts, bool closed = false);

// A parameter that runs evenly over `count` segments, as a segment and a parameter within it.
std::pair<int, double> locate(double t, int count);

}  // namespace patchlab
