#include "patchlab/edit/history/document.h"

#include "patchlab/edit/constraints/following.h"
#include "patchlab/edit/constraints/monotone.h"
#include "patchlab/geometry/error.h"
#include "patchlab/scene/limits.h"
#include "patchlab/scene/lowering.h"

namespace patchlab {
namespace {

using Placed = std::vector<std::pair<Index, Item>>;

// Moves the objects at `leaving`'s indices into it, then `arriving`'s objects to their indices.
void transfer(std::vector<Item>& objects, Placed& leaving, Placed& arriving) {
  std::vector<Item> result;
  result.reserve(objects.size() + arriving.size());
  auto leaver = leaving.begin();
  auto arrival = arriving.begin();
  for (std::size_t i = 0; i <= objects.size(); ++i) {
    for (; arrival != arriving.end() && arrival->first == result.size(); ++arrival) {
      result.push_back(std::exchange(arrival->second, {}));
    }
    if (i == objects.size()) break;
    const bool leaves = leaver != leaving.end() && leaver->first == i;
    (leaves ? (leaver++)->second : result.emplace_back()) = std::move(objects[i]);
  }
  objects = std::move(result);
}

}  // namespace

Document::Step Document::prepare(const std::string& label, Change change) {
  Step step{label, ++states_, std::move(change.replaced), {}, std::move(change.inserted)};
  std::erase_if(step.replaced, [&](const auto& entry) { return entry.second == model_.object(entry.first); });
  // Counted as the readers count, so that whatever is saved opens again.
  const auto room = [](const Geometry& shape) { return std::max<std::size_t>(shape.patch_count(), 1); };
  std::size_t patches = model_.patch_count() + model_.curves().size();
  for (auto& [index, object] : step.replaced) {
    object.shape.validate_changes_from(model_.object(index).shape);
    patches += room(object.shape) - room(model_.object(index).shape);
    step.keeps_shape.push_back(object.shape == model_.object(index).shape);
  }
  for (auto& [index, values] : change.nudged) {
    const Geometry& shape = model_.object(index).shape;
    std::erase_if(values, [&](const auto& entry) { return entry.second == shape.points()[entry.first]; });
    shape.validate_with(values);
    if (!values.empty()) step.nudged.emplace_back(index, std::move(values));
  }
  for (const auto& [index, object] : step.inserted) {
    object.shape.validate();
    patches += room(object.shape);
  }
  if (patches > max_patches) throw Error("the scene would be past the limit of 2,000,000 patches");
  for (Index g = 0; change.groups && g < change.groups->size(); ++g) {
    if (!is_rooted(*change.groups, g)) throw Error("groups would be nested past the limit of 64 levels");
  }
  for (const Index index : change.removed) step.removed.emplace_back(index, Item{});
  if (change.up && change.up != model_.content().up) step.up = change.up;
  if (change.unit != model_.content().unit) step.unit = change.unit;
  if (change.groups != model_.content().groups) step.groups = std::move(change.groups);
  return step;
}

void Document::exchange(Step& step) {
  if (!step.reshapes()) return;
  for (std::size_t k = 0; k < step.replaced.size(); ++k) {
    if (auto& [index, object] = step.replaced[k]; step.keeps_shape[k]) object.shape = model_.object(index).shape;
  }
  model_.exchange(step.replaced, step.nudged);
  for (std::size_t k = 0; k < step.replaced.size(); ++k) {
    if (step.keeps_shape[k]) step.replaced[k].second.shape = {};
  }
}

void Document::play(Step& step, bool forward) {
  if (forward) exchange(step);
  if (step.renumbers()) {
    model_.restructure([&](std::vector<Item>& objects) {
      transfer(objects, forward ? step.removed : step.inserted, forward ? step.inserted : step.removed);
    });
  }
  if (!forward) exchange(step);
  if (step.groups) model_.exchange_groups(*step.groups);
  if (step.up) model_.set_up(std::exchange(*step.up, model_.content().up));
  if (step.unit) model_.set_unit(std::exchange(*step.unit, model_.content().unit));
}

void Document::amend(const std::string& label, const Operation& operation, const Review& review) {
  if (gesture_) play(*gesture_, false);
  try {
    Change change = operation(model_);
    keep_profiles_monotone(model_, change);
    follow_recipes(model_, change);
    if (review) review(model_, change);
    gesture_ = prepare(label, std::move(change));
  } catch (...) {
    if (gesture_) play(*gesture_, true);
    throw;
  }
  play(*gesture_, true);
}

void Document::commit() {
  std::optional<Step> step = std::exchange(gesture_, std::nullopt);
  if (!step || (!step->reshapes() && !step->renumbers() && !step->up && !step->groups && !step->unit)) return;
  done_.push_back(std::move(*step));
  undone_.clear();
}

void Document::cancel() {
  if (gesture_) play(*gesture_, false);
  gesture_.reset();
}

bool Document::travel(std::vector<Step>& from, std::vector<Step>& to, bool forward) {
  commit();
  if (from.empty()) return false;
  play(from.back(), forward);
  to.push_back(std::move(from.back()));
  from.pop_back();
  return to.back().renumbers();
}

bool Document::undo() { return travel(done_, undone_, false); }
bool Document::redo() { return travel(undone_, done_, true); }

std::string Document::undo_label() const {
  return gesture_ ? gesture_->label : done_.empty() ? "" : done_.back().label;
}
std::string Document::redo_label() const { return undone_.empty() ? "" : undone_.back().label; }

std::uint64_t Document::state() const { return gesture_ ? gesture_->state : done_.empty() ? 0 : done_.back().state; }

std::size_t Document::history_points() const {
  std::size_t points = 0;
  for (const std::vector<Step>* steps : {&done_, &undone_}) {
    for (const Step& step : *steps) {
      for (const auto& [index, values] : step.nudged) points += values.size();
      for (const Placed* list : {&step.replaced, &step.removed, &step.inserted}) {
        for (const auto& [index, object] : *list) points += object.shape.points().capacity();
      }
    }
  }
  return points;
}

}  // namespace patchlab
