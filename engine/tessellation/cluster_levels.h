// Agrees the levels of newly planned clusters with each other and with the rest, and touches as little of the rest as
// it can.
#pragma once

#include "patchlab/tessellation/clusters.h"
#include "patchlab/tessellation/level_solver.h"

namespace patchlab {

class ClusterLevels {
 public:
  // For these subpatches, whose pieces are new.
  void solve(const EdgeTable& edges, const RingSpans& spans, Clusters& clusters, std::span<const Index> planned,
             Precision precision);
  // Afresh for these clusters. No others may have pieces.
  void solve_all(const EdgeTable& edges, const RingSpans& spans, Clusters& clusters, std::span<const Index> visible,
                 Precision precision);

 private:
  enum class Role : std::uint8_t { none, loose, held };

  void loosen(Index subpatch);
  void hold_neighbours(const EdgeTable& edges, const Clusters& clusters, std::size_t first);
  bool settle(const EdgeTable& edges, const RingSpans& spans, Clusters& clusters);
  void settle_in_rounds(const EdgeTable& edges, const RingSpans& spans, Clusters& clusters,
                        std::span<const Index> planned, bool are_all);

  LevelSolver solver_;
  std::vector<Role> roles_;   // by subpatch
  std::vector<Index> loose_;  // the subpatches whose levels are being chosen
  std::vector<Index> held_;   // those around them
  Plan plan_;
};

}  // namespace patchlab
