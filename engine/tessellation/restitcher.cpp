#include "patchlab/tessellation/restitcher.h"

namespace patchlab {
namespace {

// Past this many pieces, the arrays are given back after use. Only a jump of the camera needs so many.
constexpr std::size_t most_pieces_kept = 1 << 16;

// After this many rounds the settled swatches stay loose too, so that neighbours cannot disturb each other for ever.
constexpr int most_narrow_rounds = 16;

}  // namespace

void Restitcher::loosen(Index swatch) {
  if (std::exchange(roles_[swatch], Role::loose) != Role::loose) loose_.push_back(swatch);
}

// Of the loose swatches from this one on.
void Restitcher::hold_neighbours(const EdgeTable& edges, const Clusters& clusters, std::size_t first) {
  const auto hold = [&](Index swatch) {
    if (roles_[swatch] != Role::none || clusters.pieces_of(swatch).empty()) return;
    roles_[swatch] = Role::held;
    held_.push_back(swatch);
  };
  for (const Index swatch : std::span(loose_).subspan(first)) {
    for (const Side side : all_sides) {
      const Index edge = Quilt::edge_id(swatch, side);
      if (edges[edge].in_junction) {
        for (const Index other : edges.junction(edge).edges()) hold(Quilt::swatch_of(other));
      }
      // The next loose one on the seam goes on from there.
      for (Index other = edges[edge].next; roles_[Quilt::swatch_of(other)] != Role::loose; other = edges[other].next)
        hold(Quilt::swatch_of(other));
    }
  }
}

bool Restitcher::settle(const EdgeTable& edges, const RingSpans& spans, Clusters& clusters) {
  plan_.clear();
  const auto gather = [&](const std::vector<Index>& swatches) {
    for (const Index swatch : swatches) {
      for (const Piece& piece : clusters.pieces_of(swatch)) plan_.pieces.push_back(piece);
    }
    return static_cast<Index>(plan_.pieces.size());
  };
  const Index held = gather(held_);
  const Index count = gather(loose_);
  if (!stitcher_.stitch(edges, spans, plan_, held)) return false;

  const std::span<Piece> settled = std::span(plan_.pieces).subspan(held);
  if (plan_.pieces.size() > count)
    std::stable_sort(settled.begin(), settled.end(),
                     [](const Piece& a, const Piece& b) { return a.swatch < b.swatch; });
  for (std::size_t first = 0, end = 0; first < settled.size(); first = end) {
    while (end < settled.size() && settled[end].swatch == settled[first].swatch) ++end;
    clusters.replace(settled.subspan(first, end - first));
  }
  for (const Piece& piece : plan_.limit != GapLimit::none ? settled : std::span<Piece>()) {
    GapLimit& limit = clusters[clusters.cluster_of(piece.swatch)].limit;
    if (std::max(piece.depth[0], piece.depth[1]) == max_split_depth) limit = std::max(limit, plan_.limit);
  }
  return true;
}

// Each round settles the swatches that the last one disturbed.
void Restitcher::stitch(const EdgeTable& edges, const RingSpans& spans, Clusters& clusters,
                        std::span<const Index> planned, bool are_all) {
  roles_.resize(edges.size() / 4, Role::none);
  for (const Index c : planned) {
    for (const Piece& piece : clusters[c].pieces) loosen(piece.swatch);
  }
  const std::size_t own = loose_.size();
  if (!are_all) {  // a seam on a cluster's border can only get coarser if both its sides are loose
    hold_neighbours(edges, clusters, 0);
    for (const Index swatch : std::exchange(held_, {})) loosen(swatch);
  }
  for (int round = 0; !loose_.empty(); ++round) {
    if (!are_all) hold_neighbours(edges, clusters, round == 0 ? own : 0);
    const bool is_settled = settle(edges, spans, clusters);
    for (const Index swatch : held_) roles_[swatch] = Role::none;
    held_.clear();
    if (is_settled && (round < most_narrow_rounds || stitcher_.disturbed().empty())) {
      for (const Index swatch : loose_) roles_[swatch] = Role::none;
      loose_.clear();
    }
    for (const Index swatch : stitcher_.disturbed()) loosen(swatch);
  }
  if (plan_.pieces.capacity() <= most_pieces_kept) return;
  stitcher_.give_back_memory();
  loose_ = std::vector<Index>();
  held_ = std::vector<Index>();
  plan_ = {};
}

}  // namespace patchlab
