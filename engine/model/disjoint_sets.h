// Numbered things that are joined into sets, a pair at a time.
#pragma once

#include <numeric>

#include "patchlab/scene/scene.h"

namespace patchlab {

class DisjointSets {
 public:
  explicit DisjointSets(std::size_t count) : parents_(count) { std::iota(parents_.begin(), parents_.end(), 0); }

  // The lowest number in its set.
  Index root(Index i) {
    while (parents_[i] != i) i = parents_[i] = parents_[parents_[i]];
    return i;
  }

  void unite(Index a, Index b) {
    const auto [low, high] = std::minmax({root(a), root(b)});
    parents_[high] = low;
  }

 private:
  std::vector<Index> parents_;
};

}  // namespace patchlab
