// Finds where the ends of edges meet. It goes by which stretch follows which, and never by position, so that faces
// of one solid close up whatever their gaps.
#include "patchlab/model/topology/sewing.h"

namespace patchlab {

Sewing::End Sewing::end_of(const Stretch& stretch, bool high) const {
  return 2 * stretch.edge + (high == stretch.rises(edges_[stretch.edge]) ? 1 : 0);
}

void Sewing::append_neighbours(End end, std::vector<End>& ends) const {
  const Edge& edge = edges_[end / 2];
  if (edge.collapsed) ends.push_back(end ^ 1U);
  for (int own = 0; own < (edge.is_shared() ? 2 : 1); ++own) {
    const Coedge& coedge = coedges_[edge.coedges[own]];
    const std::vector<Stretch>& along = stretches_[edge.coedges[own]];
    const auto at = std::find_if(along.begin(), along.end(), [&](const Stretch& s) { return s.edge == end / 2; });
    const bool high = end == end_of(*at, true);
    if (high ? at + 1 != along.end() : at != along.begin()) {
      ends.push_back(end_of(high ? at[1] : at[-1], !high));
    } else if (coedge.next != no_index) {
      ends.push_back(end_of(high ? stretches_[coedge.next].front() : stretches_[coedge.previous].back(), !high));
    }
  }
}

void Sewing::release_corner(Index number) {
  if (number == no_index) return;
  corners_[number] = {};
  unused_corners_.insert(number);
}

// The corners on these coedges are first taken apart, since they may have split or merged.
void Sewing::find_corners(std::span<const Index> coedges) {
  std::vector<End> seeds;
  for (const Index r : coedges) {
    for (const Stretch& stretch : stretches_[r]) seeds.insert(seeds.end(), {2 * stretch.edge, 2 * stretch.edge + 1});
  }
  const auto spread = [&](End seed, Index number, const auto& visit) {
    for (std::vector<End> pending{seed}; !pending.empty();) {
      const End end = pending.back();
      pending.pop_back();
      if (corner_at(end) == number) continue;
      visit(end);
      corner_at(end) = number;
      append_neighbours(end, pending);
    }
  };
  for (const End seed : seeds) spread(seed, no_index, [&](End end) { release_corner(corner_at(end)); });

  for (const End seed : seeds) {
    if (corner_at(seed) != no_index) continue;
    if (unused_corners_.empty()) {
      unused_corners_.insert(static_cast<Index>(corners_.size()));
      corners_.emplace_back();
    }
    const Index number = unused_corners_.extract(unused_corners_.begin()).value();
    Box box;
    spread(seed, number, [&](End end) {
      const Edge& edge = edges_[end / 2];
      for (int own = 0; own < (edge.is_shared() ? 2 : 1); ++own) {
        box.add(coedges_[edge.coedges[own]].at((end % 2 == 0 ? edge.from : edge.to)[own]).position);
        changed_coedges_.push_back(edge.coedges[own]);
      }
    });
    corners_[number] = {box.centre(), box.diagonal() / 2};
  }
}

}  // namespace patchlab
