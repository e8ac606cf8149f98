// The levels that one piece allows itself, whatever its neighbours ask for.
#pragma once

#include "patchlab/geometry/patch.h"
#include "patchlab/tessellation/ring_spans.h"

namespace patchlab {

inline int direction_of(int side) { return index_of(along(static_cast<Side>(side))); }

// The fewest segments that each side may have.
inline std::array<int, 4> least_levels(const RingSpans& spans, const Piece& piece) {
  const std::array needed{segments_for(piece.step[0]), segments_for(piece.step[1])};
  std::array<int, 4> least{};
  for (int side = 0; side < 4; ++side) {
    const int segments = needed[direction_of(side)];
    least[side] = segments - (piece.may_stagger >> side & (spans.staggers(segments) ? 1 : 0));
  }
  return least;
}

// OpenGL draws two triangles if every level is 1, and otherwise treats an inner level of 1 as 2.
inline bool is_two_triangles(const Piece& piece, int sum_of_outer_levels) {
  return sum_of_outer_levels == 4 && piece.may_stagger == 0;
}

// The lowest inner level that joins two opposite sides with short enough triangles. If there is none, the coarser side
// must get finer. Equal levels always fit.
inline std::optional<int> inner_level(const RingSpans& spans, float step, int near, int far) {
  constexpr float slack = 1.0001F;  // a span and a step that are the same fraction may round apart
  const int needed = segments_for(step);
  const int least = std::max(2, needed);
  for (int inner = least; inner <= std::max({near, far, least}); ++inner) {
    // A level below `needed` is one that `least_levels` allows, for this one inner level.
    const auto fits = [&](int outer) {
      return outer < needed ? inner == needed : outer == inner || spans.span(outer, inner) <= slack * step;
    };
    if (fits(near) && fits(far)) return inner;
  }
  return std::nullopt;
}

}  // namespace patchlab
