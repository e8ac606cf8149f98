// The loops that cut a face out of a NURBS surface, as a file gives them.
#pragma once

#include <cstdint>

#include "patchlab/geometry/bezier.h"

namespace patchlab {

// A rational Bézier curve in the knots' own parameters, as points (u, v, weight). Weights are positive, not multiplied.
using TrimSegment = std::vector<Vec3>;

// One edge of a face.
struct TrimCurve {
  std::vector<TrimSegment> segments;  // each starts where the last one stops
  // Curves with one number other than 0 are the same edge of a solid, from end to end. Others are matched by position.
  std::uint32_t edge = 0;

  bool operator==(const TrimCurve&) const = default;
};

// Its curves follow each other, either way round. A straight line closes any gap between them.
using TrimLoop = std::vector<TrimCurve>;

// The face is what lies within an odd number of the loops. Without any, the surface is whole.
struct Trim {
  std::vector<TrimLoop> loops;
  double tolerance = 0;  // in model units: how far the file lets this face's border stray from its true edge

  bool empty() const { return loops.empty(); }
  bool operator==(const Trim&) const = default;
};

// As a curve in the plane z = 0, and back.
Bezier to_bezier(const TrimSegment& segment);
TrimSegment to_trim_segment(const Bezier& curve);

// Four straight curves, anticlockwise.
TrimLoop rectangle_loop(const Rect& rect);

}  // namespace patchlab
