#include "patchlab/tessellation/cluster_levels.h"

#include "patchlab/tessellation/whole_levels.h"

namespace patchlab {
namespace {

// Past this many pieces, the arrays are given back after use. Only a jump of the camera needs so many.
constexpr std::size_t most_pieces_kept = 1 << 16;

// After this many rounds the settled subpatches stay loose too, so that neighbours cannot disturb each other for ever.
constexpr int most_narrow_rounds = 16;

// With more than this share of the pieces left over, it is quicker to solve all together than those and their
// neighbours.
constexpr double most_left_share = 0.25;

}  // namespace

void ClusterLevels::loosen(Index subpatch) {
  if (std::exchange(roles_[subpatch], Role::loose) != Role::loose) loose_.push_back(subpatch);
}

// Of the loose subpatches from this one on.
void ClusterLevels::hold_neighbours(const EdgeTable& edges, const Clusters& clusters, std::size_t first) {
  const auto hold = [&](Index subpatch) {
    if (roles_[subpatch] != Role::none || clusters.pieces_of(subpatch).empty()) return;
    roles_[subpatch] = Role::held;
    held_.push_back(subpatch);
  };
  for (const Index subpatch : std::span(loose_).subspan(first)) {
    for (const Side side : all_sides) {
      const Index edge = PatchAdjacency::edge_id(subpatch, side);
      if (edges[edge].in_junction) {
        for (const Index other : edges.junction(edge).edges()) hold(PatchAdjacency::subpatch_of(other));
      }
      // The next loose one on the seam goes on from there.
      for (Index other = edges[edge].next; roles_[PatchAdjacency::subpatch_of(other)] != Role::loose;
           other = edges[other].next)
        hold(PatchAdjacency::subpatch_of(other));
    }
  }
}

bool ClusterLevels::settle(const EdgeTable& edges, const RingSpans& spans, Clusters& clusters) {
  plan_.clear();
  const auto gather = [&](const std::vector<Index>& subpatches) {
    for (const Index subpatch : subpatches) {
      for (const Piece& piece : clusters.pieces_of(subpatch)) plan_.pieces.push_back(piece);
    }
    return static_cast<Index>(plan_.pieces.size());
  };
  const Index held = gather(held_);
  const Index count = gather(loose_);
  if (!solver_.solve(edges, spans, plan_, held)) return false;

  const std::span<Piece> settled = std::span(plan_.pieces).subspan(held);
  if (plan_.pieces.size() > count)
    std::stable_sort(settled.begin(), settled.end(),
                     [](const Piece& a, const Piece& b) { return a.subpatch < b.subpatch; });
  for (std::size_t first = 0, end = 0; first < settled.size(); first = end) {
    while (end < settled.size() && settled[end].subpatch == settled[first].subpatch) ++end;
    clusters.replace(settled.subspan(first, end - first));
  }
  for (const Piece& piece : plan_.limit != GapLimit::none ? settled : std::span<Piece>()) {
    GapLimit& limit = clusters[clusters.cluster_of(piece.subpatch)].limit;
    if (std::max(piece.depth[0], piece.depth[1]) == max_split_depth(plan_.precision))
      limit = std::max(limit, plan_.limit);
  }
  return true;
}

// Each round settles the subpatches that the last one disturbed.
void ClusterLevels::settle_in_rounds(const EdgeTable& edges, const RingSpans& spans, Clusters& clusters,
                                     std::span<const Index> planned, bool are_all) {
  roles_.resize(edges.size() / 4, Role::none);
  for (const Index subpatch : planned) loosen(subpatch);
  const std::size_t own = loose_.size();
  if (!are_all) {  // a seam on a cluster's border can only get coarser if both its sides are loose
    hold_neighbours(edges, clusters, 0);
    for (const Index subpatch : std::exchange(held_, {})) loosen(subpatch);
  }
  for (int round = 0; !loose_.empty(); ++round) {
    if (!are_all) hold_neighbours(edges, clusters, round == 0 ? own : 0);
    const bool is_settled = settle(edges, spans, clusters);
    for (const Index subpatch : held_) roles_[subpatch] = Role::none;
    held_.clear();
    if (is_settled && (round < most_narrow_rounds || solver_.disturbed().empty())) {
      for (const Index subpatch : loose_) roles_[subpatch] = Role::none;
      loose_.clear();
    }
    for (const Index subpatch : solver_.disturbed()) loosen(subpatch);
  }
  if (plan_.pieces.capacity() <= most_pieces_kept) return;
  solver_.give_back_memory();
  loose_ = std::vector<Index>();
  held_ = std::vector<Index>();
  plan_ = {};
}

void ClusterLevels::solve(const EdgeTable& edges, const RingSpans& spans, Clusters& clusters,
                          std::span<const Index> planned, Precision precision) {
  plan_.precision = precision;
  settle_in_rounds(edges, spans, clusters, planned, false);
}

void ClusterLevels::solve_all(const EdgeTable& edges, const RingSpans& spans, Clusters& clusters,
                              std::span<const Index> visible, Precision precision) {
  plan_.precision = precision;
  std::size_t count = 0;
  for (const Index c : visible) count += clusters[c].pieces.size();
  std::vector<Index> left = solve_whole_pieces(edges, spans, clusters, visible);
  const bool takes_all = static_cast<double>(left.size()) > most_left_share * static_cast<double>(count);
  for (const Index c : takes_all ? visible : std::span<const Index>()) {
    for (const Piece& piece : clusters[c].pieces) left.push_back(piece.subpatch);
  }
  settle_in_rounds(edges, spans, clusters, left, takes_all);
}

}  // namespace patchlab
