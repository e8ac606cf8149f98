// Finds the edges of drawn triangles that no other triangle shares, to the bit, though the surface goes on.
#pragma once

#include <unordered_map>

#include "patchlab/model/topology/seams.h"
#include "patchlab/render/frame.h"

namespace patchlab {

// Where a visible surface ends, in the order of their patches.
std::vector<EdgeSpan> free_edges_of(const Model& model);

// Those of them that are the patch's or, if it is on a face, the face's.
std::span<const EdgeSpan> free_edges_at(const Model& model, Index patch, std::span<const EdgeSpan> free_edges);

class EdgeMatcher {
 public:
  void add(Index patch, const std::array<DrawnVertex, 3>& corners);
  // Those out of view do not count, since their partners may be culled.
  std::size_t count_open(const Frame& frame, std::span<const EdgeSpan> free_edges) const;

 private:
  using Ends = std::array<Vec3, 2>;
  struct Hash {
    std::size_t operator()(const Ends& ends) const;
  };
  struct Use {
    Index patch;
    Vec2 middle;
    int count = 0;
  };

  // Inside a patch edges come in pairs, and are forgotten when they have. On its sides, any number of sheets may meet.
  std::unordered_map<Ends, Use, Hash> inner_;
  std::unordered_map<Ends, Use, Hash> on_sides_;
};

}  // namespace patchlab
