// The subpatches that patches are drawn as, and an edge table of their sides that is filled by matching positions.
#pragma once

#include <functional>

#include "patchlab/model/topology/edge_table.h"
#include "patchlab/model/topology/welder.h"

namespace patchlab {

using PatchSource = std::function<Patch(Index)>;

// A subpatch is a patch, or a part of one cut where its edge meets shorter ones that are not its two halves. Subpatch i
// starts as all of patch i. Its edges are numbered 4 * subpatch + side.
class PatchAdjacency {
 public:
  static Index edge_id(Index subpatch, Side side) { return 4 * subpatch + index_of(side); }
  static Index subpatch_of(Index edge) { return edge / 4; }
  static Side side_of(Index edge) { return static_cast<Side>(edge % 4); }

  PatchAdjacency() = default;
  // Patches meet only those of their own sheet. One whose sheet is `no_index` is left out, and counts as a line.
  PatchAdjacency(const PatchSource& source, std::size_t patch_count, double tolerance,
                 const std::function<Index(Index)>& sheet_of = {});

  // Halves subpatches whose weights crowd them into less of their parameters than the GPU's fixed point can resolve.
  void cut_uneven_subpatches(const PatchSource& source);
  // Makes every edge that meets shorter ones a junction, or cuts its subpatch until it is one or matches them.
  void close_t_junctions(const PatchSource& source);

  // Open edges that set out from a corner along another open edge, and so may be one curve at two speeds.
  const std::vector<Index>& edges_at_other_speeds() const { return at_other_speeds_; }

  // Follows a change to these patches. Returns every subpatch whose own or borrowed data changed, or nothing if a
  // further sheet has come to meet a junction or weights have become extreme: that takes a cut, so the adjacency must
  // be made again.
  std::optional<std::vector<Index>> update(const PatchSource& source, std::span<const Index> patches);

  std::size_t subpatch_count() const { return subpatches_.size(); }
  Index patch_of(Index subpatch) const { return subpatches_[subpatch].patch; }
  Index next_subpatch_of_patch(Index subpatch) const { return subpatches_[subpatch].next_of_patch; }
  Rect rect(Index subpatch) const {
    return subpatches_[subpatch].rect == no_index ? Rect{} : rects_[subpatches_[subpatch].rect];
  }
  Patch subpatch_patch(const PatchSource& source, Index subpatch) const;
  const Vec3& corner(Index subpatch, int c) const { return corners_.position(subpatches_[subpatch].corners[c]); }
  // Thinner than the tolerance, as between two nearly equal knots or where a profile runs along its axis. Its
  // neighbours meet across it, so it is neither drawn nor meshed, and has no seams.
  bool is_line(Index subpatch) const { return subpatches_[subpatch].is_line; }
  const EdgeTable& edges() const { return edges_; }
  double tolerance() const { return tolerance_; }

 private:
  using Junction = EdgeTable::Junction;
  struct Subpatch {
    Index patch;
    Index next_of_patch = no_index;
    Index rect = no_index;
    Index sheet = 0;
    std::array<Index, 4> corners{};
    bool is_line = false;
    bool is_uneven = false;
  };

  Index end_of(Index edge, int end) const {
    return subpatches_[subpatch_of(edge)].corners[corner_of(side_of(edge), end)];
  }
  Bezier edge_curve(const PatchSource& source, Index edge) const;
  Index& bucket(Index edge);
  void link(const PatchSource& source, Index subpatch);
  bool is_only_a_line(Index subpatch, const Patch& patch) const;
  void link_edge(const PatchSource& source, Index id, const Bezier& curve);
  void unlink(Index subpatch, std::vector<Index>& affected);
  void unlink_edge(Index id, std::vector<Index>& affected);
  std::optional<double> junction_on(const PatchSource& source, Index edge, Index shorter) const;
  bool set_out_together(const PatchSource& source, Index edge, Index other) const;
  bool is_closed(const PatchSource& source, const Junction& junction) const;
  bool try_junction(const PatchSource& source, Index whole, Index one, Index other);
  void dissolve_junction(Index edge, std::vector<Index>& freed);
  bool recheck_junctions(const PatchSource& source, std::vector<Index>& affected);
  Index cut(const PatchSource& source, Index edge, double t);

  double tolerance_ = 0;
  Welder corners_;
  std::vector<Subpatch> subpatches_;
  EdgeTable edges_;
  std::vector<Rect> rects_;
  std::vector<Index> at_other_speeds_;
  std::vector<Index> buckets_;         // masters, by their two ends
  std::vector<Index> next_in_bucket_;  // by edge
};

// Whether two curves stay within `tolerance` of each other at equal parameters, whatever their degrees.
bool same_curve(const Bezier& a, const Bezier& b, double tolerance);

}  // namespace patchlab
