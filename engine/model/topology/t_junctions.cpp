// Closes T-junctions, where one edge meets shorter ones: as they are if those are its halves, or else by cutting
// subpatches.

#include <unordered_map>

#include "patchlab/geometry/bounds.h"
#include "patchlab/model/topology/patch_adjacency.h"

namespace patchlab {
namespace {

// A cut can spiral around a closed model for ever.
std::size_t most_subpatches_from(std::size_t subpatches) { return 4 * subpatches + 4096; }

// As a share of its parameters, which then still have a float's digits to spare.
constexpr double narrowest_subpatch = 1e-9;

// Rounding a short leg of a net to five decimals can turn it by this much.
constexpr double same_heading_degrees = 1;

}  // namespace

// The parameter on `edge` at which `shorter`, which starts at one of its ends and runs along it, stops.
std::optional<double> PatchAdjacency::junction_on(const PatchSource& source, Index edge, Index shorter) const {
  const auto is_end = [&](Index corner) { return corner == end_of(edge, 0) || corner == end_of(edge, 1); };
  const int far = is_end(end_of(shorter, 0)) ? 1 : 0;
  if (is_end(end_of(shorter, far)) || !is_end(end_of(shorter, 1 - far))) return std::nullopt;
  const Vec3 stop = corners_.position(end_of(shorter, far));
  const Bezier curve = edge_curve(source, edge);
  if (!hull_box(as_patch(curve)).grown(tolerance_).contains(stop)) return std::nullopt;
  const double t = closest_parameter(curve, stop);
  if (t <= 0 || t >= 1) return std::nullopt;
  Bezier part = edge_curve(source, shorter);
  if (far == 0) part = reversed(part);
  const bool along_it =
      same_curve(subcurve(curve, 0, t), part, tolerance_) || same_curve(subcurve(curve, 1, t), part, tolerance_);
  return along_it ? std::optional(t) : std::nullopt;
}

bool PatchAdjacency::set_out_together(const PatchSource& source, Index edge, Index other) const {
  const auto heading = [&](Index of, int end) { return tangent(edge_curve(source, of), end) * (1.0 - 2 * end); };
  for (int ends = 0; ends < 4; ++ends) {
    if (end_of(edge, ends & 1) == end_of(other, ends >> 1) &&
        angle_between(heading(edge, ends & 1), heading(other, ends >> 1)) < to_radians(same_heading_degrees))
      return true;
  }
  return false;
}

bool PatchAdjacency::is_closed(const PatchSource& source, const Junction& junction) const {
  const auto half_end = [&](int half, int end) {
    return end_of(junction.halves[half], junction.flipped[half] ? 1 - end : end);
  };
  if (half_end(0, 0) != end_of(junction.whole, 0) || half_end(0, 1) != half_end(1, 0) ||
      half_end(1, 1) != end_of(junction.whole, 1) || edges_[junction.whole].collapsed)
    return false;
  const auto [low, high] = split(edge_curve(source, junction.whole), 0.5);
  const auto matches = [&](int half, const Bezier& part) {
    return same_curve(junction.flipped[half] ? reversed(part) : part, edge_curve(source, junction.halves[half]),
                      tolerance_);
  };
  return matches(0, low) && matches(1, high);
}

bool PatchAdjacency::try_junction(const PatchSource& source, Index whole, Index one, Index other) {
  for (const auto& [low, high] : {std::pair(one, other), std::pair(other, one)}) {
    const Junction junction{
        whole, {low, high}, {end_of(low, 0) != end_of(whole, 0), end_of(high, 1) != end_of(whole, 1)}};
    if (!is_closed(source, junction)) continue;
    edges_.add_junction(junction);
    return true;
  }
  return false;
}

void PatchAdjacency::dissolve_junction(Index edge, std::vector<Index>& freed) {
  if (!edges_[edge].in_junction) return;
  for (const Index member : edges_.junction(edge).edges()) freed.push_back(member);
  edges_.remove_junction(edges_.junction(edge));
}

// The whole's subpatch borrows the halves' curves, so it is affected by whatever affects them. Fails on a closed
// junction with an edge that has a partner too.
bool PatchAdjacency::recheck_junctions(const PatchSource& source, std::vector<Index>& affected) {
  if (!edges_.has_junctions()) return true;
  for (const Index subpatch : std::vector(affected)) {
    for (const Side side : all_sides) {
      const Index id = edge_id(subpatch, side);
      if (edges_[id].master != id && edges_[edges_[id].master].in_junction) return false;
      const Junction* junction = edges_.find_junction(id);
      if (junction == nullptr) continue;
      const bool closed = is_closed(source, *junction);
      for (const Index edge : junction->edges()) {
        if (closed && edges_[edge].next != edge) return false;
      }
      edges_.set_closed(*junction, closed);
      affected.push_back(subpatch_of(junction->whole));
    }
  }
  return true;
}

// The edge's subpatch keeps the part before t. Returns the new subpatch for the rest.
Index PatchAdjacency::cut(const PatchSource& source, Index edge, double t) {
  const Index subpatch = subpatch_of(edge);
  const auto added = static_cast<Index>(subpatches_.size());
  const int d = index_of(along(side_of(edge)));
  Rect low = rect(subpatch);
  Rect high = low;
  low.max[d] = high.min[d] = high.at(Vec2(t))[d];

  std::vector<Index> affected;
  unlink(subpatch, affected);
  subpatches_.push_back({subpatches_[subpatch].patch, subpatches_[subpatch].next_of_patch,
                         static_cast<Index>(rects_.size()), subpatches_[subpatch].sheet});
  subpatches_[subpatch].next_of_patch = added;
  subpatches_[subpatch].rect = subpatches_[added].rect + 1;
  rects_.insert(rects_.end(), {high, low});
  edges_.add_edges(all_sides.size());
  next_in_bucket_.resize(edges_.size(), no_index);
  link(source, subpatch);
  link(source, added);
  return added;
}

void PatchAdjacency::cut_uneven_subpatches(const PatchSource& source) {
  const std::size_t most_subpatches = most_subpatches_from(subpatches_.size());
  for (Index subpatch = 0; subpatch < subpatches_.size(); ++subpatch) {
    while (subpatches_[subpatch].is_uneven && subpatches_.size() < most_subpatches) {
      const Direction direction = most_uneven_weights(subpatch_patch(source, subpatch));
      const Rect part = rect(subpatch);
      if (const int d = index_of(direction); part.max[d] - part.min[d] < narrowest_subpatch * part.max[d]) break;
      cut(source, edge_id(subpatch, direction == Direction::u ? Side::v0 : Side::u0), 0.5);
    }
  }
}

void PatchAdjacency::close_t_junctions(const PatchSource& source) {
  std::unordered_multimap<Index, Index> open_at;  // corner -> edges that were open when they were listed
  std::vector<Index> pending;
  const auto list_if_open = [&](Index edge) {
    if (!edges_.is_open(edge)) return;
    for (const int end : {0, 1}) {
      if (corners_.uses(end_of(edge, end)) > 1) open_at.emplace(end_of(edge, end), edge);
    }
    pending.push_back(edge);
  };
  for (Index edge = 0; edge < edges_.size(); ++edge) list_if_open(edge);

  // Whether `accept` takes an open edge of another subpatch that ends where this one does.
  const auto any_rival = [&](Index edge, const auto& accept) {
    for (const int end : {0, 1}) {
      auto [entry, last] = open_at.equal_range(end_of(edge, end));
      for (int tries = 0; entry != last && tries < 32; ++entry, ++tries) {
        const Index rival = entry->second;
        if (subpatch_of(rival) != subpatch_of(edge) && edges_.is_open(rival) && accept(rival)) return true;
      }
    }
    return false;
  };
  const auto resolve = [&](Index edge, Index shorter) {
    const std::optional<double> t = junction_on(source, edge, shorter);
    if (!t) return false;
    if (any_rival(edge, [&](Index other) { return other != shorter && try_junction(source, edge, shorter, other); }))
      return true;
    // The cut opens the seam on the far side, which is then a junction in its turn.
    const Index subpatch = subpatch_of(edge);
    std::vector<Index> touched;
    for (const Side side : all_sides) {
      dissolve_junction(edge_id(subpatch, side), touched);
      touched.insert(touched.end(), {edge_id(subpatch, side), edges_[edge_id(subpatch, side)].next});
    }
    const Index added = cut(source, edge, *t);
    for (const Side side : all_sides) {
      touched.push_back(edge_id(added, side));
      // A new edge may have joined a junction's.
      for (const Index part : {subpatch, added}) dissolve_junction(edges_[edge_id(part, side)].master, touched);
    }
    std::for_each(touched.begin(), touched.end(), list_if_open);
    return true;
  };
  const std::size_t most_subpatches = most_subpatches_from(subpatches_.size());
  while (!pending.empty() && subpatches_.size() < most_subpatches) {
    const Index edge = pending.back();
    pending.pop_back();
    if (!edges_.is_open(edge)) continue;
    any_rival(edge, [&](Index rival) {
      if (resolve(edge, rival) || resolve(rival, edge)) return true;
      if (edge < rival && set_out_together(source, edge, rival))
        at_other_speeds_.insert(at_other_speeds_.end(), {edge, rival});
      return false;
    });
  }
  std::erase_if(at_other_speeds_, [&](Index edge) { return !edges_.is_open(edge); });
}

}  // namespace patchlab
