// Exact conic sections as rational quadratic Bézier curves.
#pragma once

#include <cstdint>

#include "patchlab/geometry/bezier.h"

namespace patchlab {

enum class ConicKind : std::uint8_t { line, circle, ellipse, parabola, hyperbola };

// From `start` to `end`, with tangents that cross at `apex`.
Bezier conic(const Vec3& start, const Vec3& apex, const Vec3& end, double weight);

// The curve must have degree 2.
ConicKind classify_conic(const Bezier& curve);
const char* name_of(ConicKind kind);

// The middle weight, for end weights of 1, that makes a circular arc if the two legs are equally long: the cosine of
// half the angle that the curve turns through.
double circular_weight(const Vec3& start, const Vec3& apex, const Vec3& end);

// Segments of at most a quarter turn, from `start` right-handed about `axis` through `centre`.
std::vector<Bezier> circular_arc(const Vec3& centre, const Vec3& axis, const Vec3& start, double degrees);

}  // namespace patchlab
