// A scene together with what is derived from it: its patches and curves, a tree of their boxes, and their shared edges.
#pragma once

#include "patchlab/geometry/trim/face_layout.h"
#include "patchlab/geometry/weights.h"
#include "patchlab/model/box_tree.h"
#include "patchlab/model/topology/patch_adjacency.h"
#include "patchlab/model/topology/sewing.h"
#include "patchlab/scene/internal_scene.h"

namespace patchlab {

class Model {
 public:
  struct Curve {
    Index object;
    std::vector<Bezier> segments;
    Box hull;
  };

  // Every shape must pass `validate`. A source and the objects derived from it become one object here.
  explicit Model(Scene scene = {}) : Model(from_public(std::move(scene))) {}
  explicit Model(InternalScene scene);

  const InternalScene& content() const { return scene_; }
  Scene scene() const { return to_public(scene_); }
  std::string name_of(Index i) const { return patchlab::name_of(scene_, i); }
  const Item& object(Index i) const { return scene_.objects[i]; }
  Index object_count() const { return static_cast<Index>(scene_.objects.size()); }
  UpAxis up() const { return scene_.up.value_or(guessed_up_); }
  void set_up(std::optional<UpAxis> up);
  void set_unit(Unit unit);
  const std::vector<Index>& live_objects() const { return live_; }  // those with a recipe, in order
  // It has faces or a unit, and nothing that only modelling makes.
  bool is_from_cad() const { return (has_faces() || scene_.unit != Unit::none) && !is_modelled_; }

  // Swaps these objects with the scene's. Only the patches that differ are derived again, unless one changes its kind,
  // its number of patches or its trim. `points` are swapped likewise, and are of other objects.
  void exchange(std::span<std::pair<Index, Item>> objects, std::span<std::pair<Index, PointValues>> points = {});

  void exchange_groups(std::vector<Group>& groups);
  // Any other change; everything is derived again.
  void restructure(const std::function<void(std::vector<Item>&)>& change);

  Index patch_count() const { return static_cast<Index>(patches_.size()); }
  Patch patch(Index i) const;
  // Asks the processor for the net, so that a later `patch` need not wait for memory.
  void prefetch(Index patch) const;
  PatchSource patch_source() const;
  Index object_of(Index patch) const { return patches_[patch].object; }
  // Also true for one that trimming leaves out.
  bool is_hidden(Index patch) const { return patches_[patch].hidden; }
  std::optional<Color> color_of(Index patch) const { return patches_[patch].color; }
  Rect domain(Index patch) const;  // within its object's unit square

  bool has_nurbs() const { return has_nurbs_; }
  bool has_faces() const { return !layouts_.empty(); }
  bool is_on_face(Index patch) const { return patches_[patch].on_face; }
  const FaceLayout* layout(Index object) const;  // null unless it is a face
  Coverage coverage(Index patch) const { return patches_[patch].coverage; }
  const TrimRegion* region(Index patch) const;  // null unless the patch is cut
  // How much of a rectangle of the patch trimming leaves, and whether it leaves a point.
  Coverage coverage(Index patch, const Rect& rect) const;
  bool keeps(Index patch, const Vec2& uv) const;

  // An object's patches are those from first_patch(object) up to first_patch(object + 1).
  Index first_patch(Index object) const { return first_patch_[object]; }

  // The patch or segment at an object's own parameters, and the place on it.
  PatchPoint locate(Index i, const Vec2& at) const;
  // The curve that runs in `direction` on a surface while its other parameter is `fixed`.
  std::vector<Bezier> section_of(Index i, Direction direction, double fixed) const;
  // What its first parameter runs along: a curve, a profile, or a surface's section at this v.
  std::vector<Bezier> curves_along_u(Index i, double v) const;

  const std::vector<Curve>& curves() const { return curves_; }
  std::span<const Bezier> segments_of(Index i) const;  // of object i; none unless it is a curve
  Box object_hull(Index i) const;
  const BoxTree& tree() const { return tree_; }  // of the hulls of what trimming leaves of the patches
  Box hull() const;                              // holds everything, hidden or not
  const PatchAdjacency& adjacency() const { return adjacency_; }
  // Of whole patches, with none cut for drawing. A face's patches meet only each other.
  PatchAdjacency uncut_adjacency(double tolerance) const;
  const Sewing& sewing() const { return sewing_; }
  Patch subpatch_patch(Index subpatch) const { return adjacency_.subpatch_patch(patch_source(), subpatch); }

  // Points this close in every coordinate are meant to be the same point.
  double weld_tolerance() const { return weld_tolerance_; }
  double typical_patch_size() const { return typical_patch_size_; }

  // For copies of the data elsewhere, such as on the GPU: while `generation` stays the same, subpatches keep their
  // numbers and `changed_subpatches` only grows. `revision` differs after any change at all.
  std::uint64_t generation() const { return generation_; }
  std::uint64_t revision() const { return revision_; }
  // Differs whenever the list of objects or groups does, or an object's group or hiding.
  std::uint64_t listing() const { return listing_; }
  // Differs whenever a patch's colour or hiding does.
  std::uint64_t styling() const { return styling_; }
  const std::vector<Index>& changed_subpatches() const { return changed_subpatches_; }

 private:
  // Plain patches are lowered when asked for: a second copy of every net would double a large model's memory.
  struct PatchEntry {
    Index object;
    Index stored = no_index;
    std::optional<Color> color;  // copied here so that drawing reads nothing else
    bool hidden = false;
    bool on_face = false;
    Coverage coverage = Coverage::inside;
  };
  struct StoredPatch {
    Patch patch;
    Rect domain;
  };

  std::size_t curve_number(Index object) const;
  void derive();
  void note_kinds();
  void lay_out_face(Index i);
  Box patch_hull(Index i) const;
  void restyle_patches(Index i);
  void lower_object(Index i, std::span<const Index> changed);

  InternalScene scene_;
  std::vector<PatchEntry> patches_;
  std::vector<StoredPatch> stored_;
  std::vector<Index> first_patch_;
  std::vector<Curve> curves_;
  BoxTree tree_;
  PatchAdjacency adjacency_;
  std::unordered_map<Index, std::shared_ptr<const FaceLayout>> layouts_;  // by object
  Sewing sewing_;
  bool has_nurbs_ = false;
  bool is_modelled_ = false;
  std::vector<Index> live_;
  UpAxis guessed_up_ = UpAxis::y;
  double weld_tolerance_ = 0;
  double typical_patch_size_ = 0;
  std::uint64_t generation_ = 0;
  std::uint64_t revision_ = 0;
  std::uint64_t listing_ = 0;
  std::uint64_t styling_ = 0;
  std::vector<Index> changed_subpatches_;
};

}  // namespace patchlab
