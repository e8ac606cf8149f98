// Stitches newly planned clusters to each other and to the rest, and touches as little of the rest as it can.
#pragma once

#include "patchlab/tessellation/clusters.h"
#include "patchlab/tessellation/stitcher.h"

namespace patchlab {

class Restitcher {
 public:
  // `are_all` says that no other cluster has pieces.
  void stitch(const EdgeTable& edges, const RingSpans& spans, Clusters& clusters, std::span<const Index> planned,
              bool are_all);

 private:
  enum class Role : std::uint8_t { none, loose, held };

  void loosen(Index swatch);
  void hold_neighbours(const EdgeTable& edges, const Clusters& clusters, std::size_t first);
  bool settle(const EdgeTable& edges, const RingSpans& spans, Clusters& clusters);

  Stitcher stitcher_;
  std::vector<Role> roles_;   // by swatch
  std::vector<Index> loose_;  // the swatches whose levels are being chosen
  std::vector<Index> held_;   // those around them
  Plan plan_;
};

}  // namespace patchlab
