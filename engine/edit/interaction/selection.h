// The uses, objects and control points that edits act on.
#pragma once

#include "patchlab/model/handles.h"

namespace patchlab {

class Selection {
 public:
  enum class Mode : std::uint8_t { replace, add, toggle };

  // Both are sorted. The objects include those of the points. With no points, edits act on whole objects.
  const std::vector<Index>& objects() const { return objects_; }
  const std::vector<PointRef>& points() const { return points_; }
  bool has_objects() const { return !objects_.empty(); }
  bool empty() const { return objects_.empty() && uses_.empty(); }
  bool has(Index object) const { return std::binary_search(objects_.begin(), objects_.end(), object); }
  bool has(PointRef point) const { return std::binary_search(points_.begin(), points_.end(), point); }

  // What operations on objects act on: the owners of the selected points or, with none, the selected objects.
  std::vector<Index> targets() const;

  // The use whose part the objects and points are of. For the scene's own it is `no_index`, and only then can whole
  // uses be selected too.
  Index within() const { return within_; }
  const std::vector<Index>& uses() const { return uses_; }  // sorted
  bool has_use(Index use) const { return std::binary_search(uses_.begin(), uses_.end(), use); }
  Subset subset() const { return {targets(), uses_, within_}; }  // the targets, with the uses

  // What was chosen last, which panels show. `no_index` when no object is selected.
  Index active_object() const { return active_.object; }
  std::optional<PointRef> active_point() const { return has(active_) ? std::optional(active_) : std::nullopt; }

  void select_objects(std::span<const Index> objects, Mode mode = Mode::replace);
  void select_points(std::span<const PointRef> points, Mode mode = Mode::replace);
  void select(Index object, Mode mode = Mode::replace) { select_objects({&object, 1}, mode); }
  void select(PointRef point, Mode mode = Mode::replace) { select_points({&point, 1}, mode); }
  void select_subset(const Subset& subset, Mode mode = Mode::replace);
  // For what a tool has just made. That is selected to be worked on, and the user has not picked it out.
  void select_result(const Subset& subset);
  bool is_result() const { return is_result_; }
  // Deselects everything, unless the selection is within that use already.
  void enter(Index use);
  void clear() { *this = {}; }

  // Adds the rest of each point's row (u) or column (v). A curve is one row.
  void extend(const Model& model, Direction direction);

  // Moves each selected point to its successor. The objects stay as they are.
  void renumber_points(const std::function<PointRef(PointRef)>& successor);
  // Drops what no longer exists in the whole model, and the points of hidden objects.
  void prune(const Model& whole);

  bool operator==(const Selection&) const = default;

 private:
  void repair_active();

  std::vector<Index> objects_;
  std::vector<PointRef> points_;
  std::vector<Index> uses_;
  Index within_ = no_index;
  PointRef active_{no_index, no_index};
  bool is_result_ = false;
};

std::vector<PointRef> points_of(const Model& model, std::span<const Index> objects);
std::vector<Index> visible_objects(const Model& model);

// The middle of the selected points, or of the selected objects' nets and uses: the pivot of rotating and scaling.
// `model` is the one that the selection is within.
Vec3 centre_of(const Model& model, const Selection& selection);

}  // namespace patchlab
