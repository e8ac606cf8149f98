// Which rims meet. Unlike the edges of a quilt they only come near each other, so each stitch has a measured gap.
#pragma once

#include "patchlab/model/stitch.h"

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

  // Follows these objects' control points. They must be in order.
  void update(const Model& model, std::span<const Index> objects);

  const std::vector<Rim>& rims() const { return rims_; }
  // Those of faces come first, in the order of their objects and loops.
  Index first_rim(Index face) const;
  // For a side of a patch that is no face's; `no_index` if it has none.
  Index rim_of(Index patch, Side side) const;
  // Together they cover each rim once.
  const std::vector<Stitch>& stitches() const { return stitches_; }
  std::span<const Stretch> stretches(Index rim) const;  // in order along it
  const std::vector<Corner>& corners() const { return corners_; }

 private:
  void add_open_sides(const Model& model);
  double tolerance_between(const Rim& a, const Rim& b) const;
  void sew(const Model& model, const std::vector<bool>& is_new);
  void cover_rims();
  void collapse_short_runs(std::span<Stitch> loose) const;
  void find_corners();

  std::vector<Rim> rims_;
  std::vector<Stitch> shared_;  // as they were found
  std::vector<Stitch> stitches_;
  std::vector<Stretch> stretches_;
  std::vector<Corner> corners_;
  double rounding_ = 0;
  double unstated_tolerance_ = 0;
};

}  // namespace patchlab
