#include "patchlab/edit/interaction/selection.h"

#include <iterator>
#include <set>

namespace patchlab {
namespace {

template <class Item>
void combine(std::vector<Item>& current, std::vector<Item> chosen, Selection::Mode mode) {
  std::sort(chosen.begin(), chosen.end());
  chosen.erase(std::unique(chosen.begin(), chosen.end()), chosen.end());
  if (mode == Selection::Mode::replace) current.clear();
  std::vector<Item> result;
  if (mode == Selection::Mode::toggle) {
    std::set_symmetric_difference(current.begin(), current.end(), chosen.begin(), chosen.end(),
                                  std::back_inserter(result));
  } else {
    std::set_union(current.begin(), current.end(), chosen.begin(), chosen.end(), std::back_inserter(result));
  }
  current = std::move(result);
}

std::vector<Index> owners_of(std::span<const PointRef> points) {
  std::vector<Index> owners;
  for (const PointRef point : points) {
    if (owners.empty() || owners.back() != point.object) owners.push_back(point.object);
  }
  return owners;
}

}  // namespace

std::vector<Index> Selection::targets() const { return points_.empty() ? objects_ : owners_of(points_); }

void Selection::repair_active() {
  if (!points_.empty() && !has(active_)) active_ = points_.front();
  if (!has(active_.object)) active_ = {objects_.empty() ? no_index : objects_.front(), no_index};
}

void Selection::select_objects(std::span<const Index> objects, Mode mode) {
  if (!objects.empty()) active_ = {objects.back(), no_index};
  combine(objects_, {objects.begin(), objects.end()}, mode);
  points_.clear();
  if (mode == Mode::replace) uses_.clear();
  is_result_ = false;
  repair_active();
}

void Selection::enter(Index use) {
  if (use != within_) clear();
  within_ = use;
}

void Selection::select_subset(const Subset& subset, Mode mode) {
  enter(subset.within);
  select_objects(subset.objects, mode);
  combine(uses_, subset.uses, mode);
}

void Selection::select_result(const Subset& subset) {
  select_subset(subset);
  is_result_ = !empty();
}

void Selection::select_points(std::span<const PointRef> points, Mode mode) {
  if (!points.empty()) active_ = points.back();
  if (!points.empty()) uses_.clear();
  std::vector<Index> owners = owners_of(points);
  // Choosing within the selected objects keeps them all, since on a large model only their nets show.
  const bool are_within = std::all_of(owners.begin(), owners.end(), [&](Index owner) { return has(owner); });
  combine(objects_, std::move(owners), mode == Mode::replace && !are_within ? mode : Mode::add);
  combine(points_, {points.begin(), points.end()}, mode);
  repair_active();
}

void Selection::extend(const Model& model, Direction direction) {
  std::vector<PointRef> more;
  std::set<PointRef> starts;  // of the lines already added
  for (const auto [object, point] : points_) {
    const Geometry& shape = model.object(object).shape;
    const Index width = shape.row_length();
    const bool is_row = direction == Direction::u;
    const Index start = is_row ? point - point % width : point % width;
    if (!starts.insert({object, start}).second) continue;
    const std::size_t end = is_row ? start + width : shape.points().size();
    for (Index i = start; i < end; i += is_row ? 1 : width) more.push_back({object, i});
  }
  combine(points_, std::move(more), Mode::add);
}

void Selection::renumber_points(const std::function<PointRef(PointRef)>& successor) {
  if (has(active_)) active_ = successor(active_);
  std::vector<PointRef> points(points_.size());
  std::transform(points_.begin(), points_.end(), points.begin(), successor);
  combine(points_, std::move(points), Mode::replace);
}

void Selection::prune(const Model& whole) {
  if (within_ != no_index && within_ >= whole.uses().size()) clear();
  std::erase_if(uses_, [&](Index use) { return use >= whole.uses().size(); });
  const Model& model = whole.placed(within_).part;
  std::erase_if(objects_, [&](Index object) { return object >= model.object_count(); });
  std::erase_if(points_, [&](PointRef p) {
    return !has(p.object) || model.object(p.object).hidden || p.point >= model.object(p.object).shape.points().size();
  });
  repair_active();
}

std::vector<PointRef> points_of(const Model& model, std::span<const Index> objects) {
  std::vector<PointRef> points;
  for (const Index object : objects) {
    for (Index i = 0; i < model.object(object).shape.points().size(); ++i) points.push_back({object, i});
  }
  return points;
}

std::vector<Index> visible_objects(const Model& model) {
  std::vector<Index> objects;
  for (Index i = 0; i < model.object_count(); ++i) {
    if (!model.object(i).hidden) objects.push_back(i);
  }
  return objects;
}

Vec3 centre_of(const Model& model, const Selection& selection) {
  Box box;
  for (const PointRef point : selection.points()) box.add(handle_position(model, point));
  if (!box.empty()) return box.centre();
  for (const Index object : selection.objects()) box.add(model.object_hull(object));
  for (const Index use : selection.uses()) box.add(model.use_tree().box(use));
  return box.centre();
}

}  // namespace patchlab
