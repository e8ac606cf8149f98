#include "patchlab/tessellation/clusters.h"

namespace patchlab {
namespace {

// The bound on a rational net takes about this many times as long.
constexpr std::uint32_t general_effort = 4;
// Every net is sampled at least as finely as a bicubic one.
constexpr std::uint32_t fewest_points = 16;

}  // namespace

Clusters::Clusters(const Model& model, std::span<const SubpatchRecord> records, Index most_patches)
    : places_(records.size()) {
  subpatches_.reserve(records.size());
  for (const std::span<const Index> patches : model.tree().groups(most_patches)) {
    for (const Index patch : patches) {
      for (Index subpatch = patch; subpatch != no_index;
           subpatch = model.adjacency().next_subpatch_of_patch(subpatch)) {
        places_[subpatch].cluster = static_cast<Index>(starts_.size() - 1);
        subpatches_.push_back(subpatch);
      }
    }
    // In file order, their data is read front to back.
    std::sort(subpatches_.begin() + starts_.back(), subpatches_.end());
    starts_.push_back(static_cast<Index>(subpatches_.size()));
  }
  clusters_.resize(starts_.size() - 1);
  for (Index c = 0; c < size(); ++c) measure(c, model, records);
}

void Clusters::measure(Index c, const Model& model, std::span<const SubpatchRecord> records) {
  Cluster& cluster = clusters_[c];
  cluster.box = {};
  cluster.flat_error = cluster.weld_shift = 0;
  cluster.largest_patch = 0;
  cluster.effort = 0;
  cluster.footing = Cluster::Footing::none;
  for (const Index subpatch : subpatches_of(c)) {
    if (!is_drawn(model, subpatch)) continue;
    const SubpatchRecord& record = records[subpatch];
    const Index patch = model.adjacency().patch_of(subpatch);
    const bool is_known = model.coverage(patch) == Coverage::inside && !std::isnan(record.flat_error);
    cluster.box.add(model.tree().box(patch));
    cluster.largest_patch = std::max(cluster.largest_patch, model.tree().box(patch).diagonal());
    cluster.flat_error =
        std::max(cluster.flat_error, is_known ? record.flat_error : std::numeric_limits<float>::infinity());
    cluster.weld_shift = std::max(cluster.weld_shift, record.weld_shift);
    cluster.effort += std::max(fewest_points, (record.degree_u + 1U) * (record.degree_v + 1U)) *
                      (record.path == SubpatchPath::general ? general_effort : 1);
  }
}

void Clusters::place_pieces(Index c) {
  const std::vector<Piece>& pieces = clusters_[c].pieces;
  for (auto k = static_cast<Index>(pieces.size()); k-- > 0;) places_[pieces[k].subpatch].first_piece = k;
}

void Clusters::set_pieces(Index c, std::span<const Piece> pieces) {
  std::vector<Piece>& own = clusters_[c].pieces;
  if (2 * pieces.size() < own.capacity()) own = std::vector<Piece>();  // a close-up's many do not stay for ever
  own.assign(pieces.begin(), pieces.end());
  clusters_[c].shelved = std::vector<Piece>();
  place_pieces(c);
}

std::span<const Piece> Clusters::pieces_of(Index subpatch) const {
  const auto [c, first] = places_[subpatch];
  const std::vector<Piece>& pieces = clusters_[c].pieces;
  std::size_t end = first;
  while (end < pieces.size() && pieces[end].subpatch == subpatch) ++end;
  return end > first ? std::span(pieces).subspan(first, end - first) : std::span<const Piece>();
}

std::span<Piece> Clusters::pieces_of(Index subpatch) {
  const auto [c, first] = places_[subpatch];
  const std::size_t count = std::as_const(*this).pieces_of(subpatch).size();
  return count > 0 ? std::span(clusters_[c].pieces).subspan(first, count) : std::span<Piece>();
}

void Clusters::replace(std::span<const Piece> pieces) {
  const auto [c, first] = places_[pieces[0].subpatch];
  const std::span<const Piece> old = pieces_of(pieces[0].subpatch);
  if (std::equal(old.begin(), old.end(), pieces.begin(), pieces.end())) return;
  std::vector<Piece>& own = clusters_[c].pieces;
  if (pieces.size() > old.size()) {  // halving only adds
    own.insert(own.begin() + first, pieces.size() - old.size(), pieces[0]);
    place_pieces(c);
  }
  std::copy(pieces.begin(), pieces.end(), own.begin() + first);
  note_change(c);
}

void Clusters::shelve(Index c) {
  Cluster& cluster = clusters_[c];
  const bool lasts = cluster.footing == Cluster::Footing::lasting;
  cluster.footing = lasts ? Cluster::Footing::shelved : Cluster::Footing::none;
  if (!cluster.pieces.empty()) note_change(c);
  cluster.shelved = std::exchange(cluster.pieces, {});
  if (!lasts) cluster.shelved = std::vector<Piece>();
}

void Clusters::unshelve(Index c) {
  Cluster& cluster = clusters_[c];
  cluster.footing = Cluster::Footing::lasting;
  cluster.pieces = std::exchange(cluster.shelved, {});
  note_change(c);
}

void Clusters::note_change(Index c) {
  if (!std::exchange(clusters_[c].is_changed, true)) changed_.push_back(c);
}

std::vector<Index> Clusters::take_changed() {
  for (const Index c : changed_) clusters_[c].is_changed = false;
  std::sort(changed_.begin(), changed_.end());
  return std::exchange(changed_, {});
}

}  // namespace patchlab
