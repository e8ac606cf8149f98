// How long the triangles are with which the driver's tessellator joins an edge to the first inner row.
#pragma once

#include <functional>
#include <span>

#include "patchlab/tessellation/plan.h"

namespace patchlab {

// OpenGL leaves that joining to the driver, and its triangles can span several steps. No bound holds without knowing
// by how much, so it is measured.
class RingSpans {
 public:
  // Only what the specification guarantees: a triangle may span its whole piece.
  RingSpans() = default;

  // What the tessellator made of `pieces`: three vertices a triangle, each as u, v and the piece's `subpatch`.
  using Vertex = std::array<float, 3>;
  using Tessellator = std::function<std::vector<Vertex>(std::span<const Piece> pieces)>;
  // Tries pairs of levels on all four sides. If any answer is incomplete or makes no sense, nothing is known.
  static RingSpans measured(const Tessellator& tessellate);

  bool are_known() const { return !spans_.empty(); }
  // The longest share of the edge that one triangle spans, for an outer level and an inner level of at least 2.
  float span(int outer, int inner) const { return are_known() ? spans_[slot(outer, inner)] : 1; }
  // Whether an outer level of one less than this inner one is joined with no side longer than an inner segment.
  bool staggers(int inner) const { return staggers_[inner]; }

 private:
  static std::size_t slot(int outer, int inner) { return static_cast<std::size_t>(inner) * (max_level + 1) + outer; }
  bool measure(const Tessellator& tessellate, int inner);

  std::vector<float> spans_;
  std::array<bool, max_level + 1> staggers_{};
};

}  // namespace patchlab
