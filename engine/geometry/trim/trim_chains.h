// A face's loops as closed chains of arcs in the knots' parameters, each arc within one patch.
#pragma once

#include "patchlab/geometry/nurbs.h"
#include "patchlab/geometry/trim/arc.h"

namespace patchlab {

// By Direction: the lines between patches, and the two outer ones.
using SpanLines = std::array<std::vector<double>, 2>;

inline SpanLines span_lines(const Nurbs& face) { return {span_ends(face.knots[0]), span_ends(face.knots[1])}; }

struct TrimChain {
  void add(Arc arc, const TrimCurve* curve);

  std::vector<Arc> arcs;
  std::vector<const TrimCurve*>
      curves;  // for each arc, the one that it is part of, or null if it only closes the chain
  Box box;
};

// One for each loop, running its way. What lies beyond the surface is pressed onto its border.
std::vector<TrimChain> chains_of(const Nurbs& face, const SpanLines& lines);

// For each chain, the one that it lies directly within, or -1.
std::vector<int> nesting_of(const std::vector<TrimChain>& chains);
// Whether the chain lies within an odd number of others.
bool is_hole(std::span<const int> enclosing, std::size_t chain);

// With the face on their left. Where a hole reaches the border, it and the outer loop become one chain.
std::vector<TrimChain> outline_of(const Nurbs& face, const SpanLines& lines);

// Whether one chain has arcs both inside and outside another.
bool cross_each_other(const std::vector<TrimChain>& chains);

}  // namespace patchlab
