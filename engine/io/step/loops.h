// Turns a face's traced edges into closed loops in the plane of its parameters. On a surface that closes on itself, a
// file's loops may go right round it, stop at its poles, or only say what is left out of it.
#pragma once

#include "patchlab/io/step/tracing.h"

namespace patchlab::step {

// The face is on its left.
using TracedLoop = std::vector<TracedCurve>;

// The face is what lies within an odd number of the result's loops. Seams and the sides at poles are added as curves
// with the number 0. Throws Error if the loops bound no finite part of the surface.
std::vector<TracedLoop> closed_loops(std::vector<TracedLoop> loops, const Surface& surface);

// Of a closed loop, roughly. It is positive if the loop runs anticlockwise.
double area_of(const TracedLoop& loop);

Rect bounds_of(const TracedCurve& curve);
Rect bounds_of(std::span<const TracedLoop> loops);

TracedCurve straight_curve(const Vec2& from, const Vec2& to);

}  // namespace patchlab::step
