// How long the triangles are with which the driver's tessellator joins an edge to the first inner row.
#pragma once

#include <vector>

#include "patchlab/render/plan.h"

namespace patchlab {

// OpenGL leaves that stitching to the driver, and where the two levels differ its triangles can span several steps.
// No bound holds without knowing by how much, so it is measured.
class RingSpans {
 public:
  // Needs a current context.
  RingSpans();

  // The longest share of the edge that one triangle spans, for an outer level and an inner level of at least 2.
  float span(int outer, int inner) const { return spans_[slot(outer, inner)]; }

  // Whether an outer level of one less than this inner one is joined with no side longer than an inner segment.
  bool staggers(int inner) const { return staggers_[inner]; }

 private:
  static std::size_t slot(int outer, int inner) { return static_cast<std::size_t>(inner) * (max_level + 1) + outer; }

  std::vector<float> spans_;
  std::array<bool, max_level + 1> staggers_{};
};

}  // namespace patchlab
