// Which rims meet. Unlike the edges of a quilt they only come near each other, so each stitch has a measured gap.
#pragma once

#include <set>

#include "patchlab/model/box_tree.h"
#include "patchlab/model/topology/stitch.h"

namespace patchlab {

class Model;

class Sewing {
 public:
  // Where the ends of stitches meet.
  struct Corner {
    Vec3 centre{0};
    double radius = 0;  // that holds all those ends
  };

  Sewing() = default;
  // The rims are the edges of all faces, and those open sides of other patches that may meet one or each other.
  explicit Sewing(const Model& model);

  // Follows these objects' control points, which must be in order. It visits only them and the faces that they meet.
  // Rims keep their numbers, but stitches and corners do not.
  void update(const Model& model, std::span<const Index> objects);
  // Every rim whose shape, stitches or corners an update has changed. It only grows.
  const std::vector<Index>& changed_rims() const { return changed_rims_; }

  const std::vector<Rim>& rims() const { return rims_; }
  // Those of faces come first, in the order of their objects and loops.
  Index first_rim(Index face) const;
  // For a side of a patch that is no face's; `no_index` if it has none.
  Index rim_of(Index patch, Side side) const;
  // Together they cover each rim once.
  const std::vector<Stitch>& stitches() const { return stitches_; }
  std::span<const Stretch> stretches(Index rim) const { return stretches_[rim]; }  // in order along it
  const std::vector<Corner>& corners() const { return corners_; }  // an update may leave some unused, of no size

 private:
  // Numbered 2 * stitch, and one more for the end at `to`.
  using End = Index;

  void add_open_sides(const Model& model);
  Box reach_of(const Rim& rim) const;
  double tolerance_between(const Rim& a, const Rim& b) const;
  void sew(const Model& model, std::span<const Index> fresh, std::vector<Index> touched);
  std::vector<Index> whole_faces_of(std::vector<Index> rims) const;

  void add_stitch(const Stitch& stitch);
  void remove_stitch(Index number);
  double free_length(Index rim, const Vec2& wanted) const;
  bool has_room_for(const Stitch& stitch) const;
  void sort_stretches(Index rim);
  void cover_rims(std::span<const Index> rims);
  void collapse_short_runs(std::span<Stitch> loose) const;

  End end_of(const Stretch& stretch, bool high) const;
  Index& corner_at(End end) { return stitches_[end / 2].corners[end % 2]; }
  void append_neighbours(End end, std::vector<End>& ends) const;
  void release_corner(Index number);
  void find_corners(std::span<const Index> rims);

  std::vector<Rim> rims_;
  BoxTree tree_;  // of their reaches
  std::vector<Stitch> stitches_;
  std::vector<Stitch> as_found_;                 // the same, before those that overlap were parted
  std::vector<std::vector<Stretch>> stretches_;  // by rim
  std::vector<Corner> corners_;
  std::set<Index> unused_corners_;
  std::vector<Index> changed_rims_;
  double rounding_ = 0;
  double unstated_tolerance_ = 0;
};

}  // namespace patchlab
