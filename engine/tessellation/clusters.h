// A model's patches in clusters of neighbours, each with the pieces that it is drawn as now.
#pragma once

#include <memory>

#include "patchlab/scene/view.h"
#include "patchlab/tessellation/plan.h"
#include "patchlab/tessellation/subpatch_record.h"

namespace patchlab {

struct Cluster {
  // Why its pieces keep the gap.
  enum class Footing : std::uint8_t {
    none,      // it has none, or they are out of date
    one_view,  // they were chosen for `view`
    lasting,   // they were chosen for `view`, with a margin
    flat,      // they are whole subpatches, so far off that two triangles do for each
    shelved,   // it has left the view, and its lasting pieces are kept aside in case a zoom brings it back
  };

  // Of its subpatches that are shown.
  Box box;
  float flat_error = 0;  // the largest of their records'; infinite if one is cut
  float weld_shift = 0;
  double largest_patch = 0;  // as the diagonal of its box
  std::uint32_t effort = 0;  // of planning it, in control points of a polynomial net

  Footing footing = Footing::none;
  GapLimit limit = GapLimit::none;
  bool is_changed = false;
  bool is_rescaled = false;  // since its patches were measured
  float life = 1;            // the share of its margin that it may use
  double margin = 1;
  double single_rounding = 0;  // as in Plan
  std::size_t extra_cells = 0;
  std::shared_ptr<const View> view;
  DepthRange depths;          // in that view
  std::vector<Piece> pieces;  // each subpatch's together
  std::vector<Piece> shelved;
};

class Clusters {
 public:
  Clusters() = default;
  Clusters(const Model& model, std::span<const SubpatchRecord> records, Index most_patches);

  Index size() const { return static_cast<Index>(clusters_.size()); }
  Cluster& operator[](Index c) { return clusters_[c]; }
  const Cluster& operator[](Index c) const { return clusters_[c]; }
  Index cluster_of(Index subpatch) const { return places_[subpatch].cluster; }
  // Hidden ones too.
  std::span<const Index> subpatches_of(Index c) const {
    return std::span(subpatches_).subspan(starts_[c], starts_[c + 1] - starts_[c]);
  }

  // Follows a change to its subpatches, which puts its pieces out of date.
  void measure(Index c, const Model& model, std::span<const SubpatchRecord> records);

  // Threads may do this at once for different clusters. It does not count as a change until `note_change`.
  void set_pieces(Index c, std::span<const Piece> pieces);
  std::span<const Piece> pieces_of(Index subpatch) const;
  std::span<Piece> pieces_of(Index subpatch);
  // They must all be of one subpatch, which has some now.
  void replace(std::span<const Piece> pieces);

  // Takes away the pieces of a cluster that is out of view, and gives them back.
  void shelve(Index c);
  void unshelve(Index c);

  void note_change(Index c);
  // The clusters whose pieces have changed since the last call, in order.
  std::vector<Index> take_changed();

 private:
  struct Place {
    Index cluster = 0;
    Index first_piece = 0;  // means nothing unless that piece is the subpatch's
  };

  void place_pieces(Index c);

  std::vector<Cluster> clusters_;
  std::vector<Index> subpatches_;
  std::vector<Index> starts_{0};  // in `subpatches_`, by cluster
  std::vector<Place> places_;     // by subpatch
  std::vector<Index> changed_;
};

inline bool is_drawn(const Model& model, Index subpatch) {
  return !model.is_hidden(model.adjacency().patch_of(subpatch)) && !model.adjacency().is_line(subpatch);
}

}  // namespace patchlab
