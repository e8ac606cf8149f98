// What all of a STEP file's loops together say about each of its edges.
#pragma once

#include "patchlab/io/step/exchange.h"

namespace patchlab::step {

class EdgeUses {
 public:
  explicit EdgeUses(const Exchange& file);

  // As TrimCurve numbers edges. Only one that is used twice says which faces meet.
  std::uint32_t number_of(const Node& edge) const;
  // For a side of a polygon, which is no entity of its own. Sewing is not misled if two sides get one number.
  std::uint32_t number_between(const Node& from, const Node& to) const;

  // Some programs write an arc's vertices in the wrong order, which makes it the rest of its circle. It then joins its
  // neighbours backwards in every loop.
  bool has_swapped_ends(const Node& edge) const;

 private:
  struct Tally {
    std::uint8_t uses = 0;  // up to 2
    bool joins_forwards = false;
    bool joins_backwards = false;
  };

  void add_loop(const Node& loop);

  const Exchange& file_;
  std::vector<Tally> tallies_;  // by entity
};

}  // namespace patchlab::step
