// Follows a coedge in few straight steps. Files cut their curves into far more parts than a view needs, so a step may
// span several.
#pragma once

#include <functional>
#include <span>

#include "patchlab/model/topology/coedge.h"

namespace patchlab {

// A stretch of one part of a coedge.
struct Leg {
  int part;
  Vec2 range;              // of the coedge's parameter, rising
  double tolerance;        // how far a step may be from it
  double least_steps = 0;  // which may be a fraction
};

using StepVisitor = std::function<void(const CoedgePoint& from, const CoedgePoint& to)>;

// How many even steps the leg would need alone, before rounding up.
inline double steps_for(const Coedge& coedge, const Leg& leg) {
  return std::max(leg.least_steps, std::sqrt(coedge.close_sag(leg.range.x, leg.range.y) / leg.tolerance));
}

// The stretches between two parameters in either order, in the coedge's order.
std::vector<Leg> legs_between(const Coedge& coedge, double from, double to, double tolerance);

// Each leg must start where the last one stops.
void visit_chords(const Coedge& coedge, std::span<const Leg> legs, const StepVisitor& visit);

}  // namespace patchlab
