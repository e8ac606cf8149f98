// Gives a chain of curves another speed along the same shape, so that its derivatives have no jump where it is smooth.
#pragma once

#include "patchlab/geometry/bezier.h"

namespace patchlab {

// How smoothly a curve goes on at a joint: with a corner, with one tangent, or also with one curvature.
enum class Smoothness : std::uint8_t { g0, g1, g2 };

struct JointTolerances {
  double degrees = 0.1;
  double curvature_share = 0.01;
};

// A segment that is only a point suits any neighbour.
Smoothness smoothness_at(const Bezier& before, const Bezier& after, const JointTolerances& tolerances = {});

// The same segments, whose homogeneous coordinates are C1 at each G1 joint and, if `wanted` is G2, C2 at each G2 joint.
// Any weighted sum of such chains is then as smooth.
std::vector<Bezier> with_continuous_derivatives(const std::vector<Bezier>& chain, bool is_loop, Smoothness wanted);

// The highest degree that this can give the segment.
int reparametrised_degree(const Bezier& segment, Smoothness wanted);

}  // namespace patchlab
