// Finds where the ends of stitches meet. It goes by which stretch follows which, and never by position, so that faces
// of one solid close up whatever their gaps.
#include "patchlab/model/topology/sewing.h"

namespace patchlab {

Sewing::End Sewing::end_of(const Stretch& stretch, bool high) const {
  return 2 * stretch.stitch + (high == stretch.rises(stitches_[stretch.stitch]) ? 1 : 0);
}

void Sewing::append_neighbours(End end, std::vector<End>& ends) const {
  const Stitch& stitch = stitches_[end / 2];
  if (stitch.collapsed) ends.push_back(end ^ 1U);
  for (int own = 0; own < (stitch.is_shared() ? 2 : 1); ++own) {
    const Rim& rim = rims_[stitch.rims[own]];
    const std::vector<Stretch>& along = stretches_[stitch.rims[own]];
    const auto at = std::find_if(along.begin(), along.end(), [&](const Stretch& s) { return s.stitch == end / 2; });
    const bool high = end == end_of(*at, true);
    if (high ? at + 1 != along.end() : at != along.begin()) {
      ends.push_back(end_of(high ? at[1] : at[-1], !high));
    } else if (rim.next != no_index) {
      ends.push_back(end_of(high ? stretches_[rim.next].front() : stretches_[rim.previous].back(), !high));
    }
  }
}

void Sewing::release_corner(Index number) {
  if (number == no_index) return;
  corners_[number] = {};
  unused_corners_.insert(number);
}

// The corners on these rims are first taken apart, since they may have split or merged.
void Sewing::find_corners(std::span<const Index> rims) {
  std::vector<End> seeds;
  for (const Index r : rims) {
    for (const Stretch& stretch : stretches_[r])
      seeds.insert(seeds.end(), {2 * stretch.stitch, 2 * stretch.stitch + 1});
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
      const Stitch& stitch = stitches_[end / 2];
      for (int own = 0; own < (stitch.is_shared() ? 2 : 1); ++own) {
        box.add(rims_[stitch.rims[own]].at((end % 2 == 0 ? stitch.from : stitch.to)[own]).position);
        changed_rims_.push_back(stitch.rims[own]);
      }
    });
    corners_[number] = {box.centre(), box.diagonal() / 2};
  }
}

}  // namespace patchlab
