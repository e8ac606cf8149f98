// What a part's topology lets the renderer leave out: the backs of its solids, and the patches of its flat faces.
#pragma once

#include "patchlab/render/passes/polygon_store.h"

namespace patchlab {

// Only a part with faces has any. Its topology takes too long to find at each step of a drag, so after an edit they
// are not used until something else has found it.
class Shortcuts {
 public:
  // Returns true if `stance` or `is_flat` has changed. While the shortcuts are not in use, those two keep their values.
  bool update(const Model& model, Lifetime lifetime);
  bool are_in_use() const { return are_in_use_; }

  Stance stance(Index patch) const { return stances_.empty() ? Stance{} : stances_[patch]; }
  bool is_flat(Index object) const { return flat_faces_.holds(object); }
  bool is_in_a_solid(const Model& model, const Vec3& point) const;

  bool runs_along_sides(Index edge) const { return flat_faces_.runs_along_sides(edge); }
  // For a frame in the part's coordinates, as in FlatFaces.
  bool gain_from_fitting(const Frame& frame) const;

  struct Polygons {
    const PolygonStore* store = nullptr;  // null if the flat faces must be drawn as patches, as in a close-up
    bool meet_the_patches = false;        // on the edges that run along their sides
  };
  // For a frame in the part's coordinates, and its plan. Only a plan for every direction lasts long enough to fit
  // polygons to it.
  Polygons polygons_for(const Frame& frame, const SubpatchStore& subpatches, const Clusters& plan);
  // Forgets those that nothing has asked for since the last call.
  void drop_idle_polygons();

 private:
  struct Level {
    std::optional<PolygonStore> store;  // none if the outlines cross
    bool is_wanted = true;
  };

  void forget_polygons();

  std::vector<Stance> stances_;
  FlatFaces flat_faces_;
  bool are_in_use_ = false;
  std::uint64_t generation_ = 0;
  std::uint64_t revision_ = 0;
  std::map<int, Level> levels_;                        // by the power of two that their tolerance is the inverse of
  std::map<std::pair<double, double>, Level> fitted_;  // by the scale and the gap of their plan
  Vec3 origin_{0};
};

}  // namespace patchlab
