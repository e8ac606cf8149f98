#include "patchlab/edit/following.h"

namespace patchlab {
namespace {

template <class Entries>
auto entry_from(Entries& entries, Index object) {
  return std::partition_point(entries.begin(), entries.end(), [&](const auto& e) { return e.first < object; });
}

const Item& after(const Change& change, const Model& model, Index object) {
  const auto entry = entry_from(change.replaced, object);
  return entry != change.replaced.end() && entry->first == object ? entry->second : model.object(object);
}

Index number_after(const Change& change, Index object) {
  object -= static_cast<Index>(std::ranges::lower_bound(change.removed, object) - change.removed.begin());
  for (auto entry = change.inserted.begin(); entry != change.inserted.end() && entry->first <= object; ++entry)
    ++object;
  return object;
}

// A cap needs sides that stay what they were.
bool still_suits(const Item& source, const Item& before, const Recipe& recipe) {
  if (!std::holds_alternative<Cap>(recipe.how)) return source.shape.is_curve();
  return source.recipe || source.shape == before.shape || (!before.recipe && source.shape.as<Revolution>() != nullptr);
}

}  // namespace

Item& replacement_in(Change& change, const Model& model, Index object) {
  const auto entry = entry_from(change.replaced, object);
  if (entry != change.replaced.end() && entry->first == object) return entry->second;
  return change.replaced.emplace(entry, object, model.object(object))->second;
}

void follow_recipes(const Model& model, Change& change) {
  const auto is_removed = [&](Index i) { return std::ranges::binary_search(change.removed, i); };
  std::erase_if(change.nudged, [&](const auto& entry) { return model.object(entry.first).recipe != nullptr; });
  for (const Index live : model.live_objects()) {
    if (is_removed(live)) continue;
    const Item& before = model.object(live);
    const std::shared_ptr<const Recipe> recipe = after(change, model, live).recipe;
    const auto is_lost = [&](Index i) {
      return is_removed(i) || !still_suits(after(change, model, i), model.object(i), *recipe);
    };
    if (!recipe || std::ranges::any_of(recipe->from, is_lost)) {
      Item& item = replacement_in(change, model, live);
      if (recipe) item.shape = before.shape;
      item.recipe.reset();
      if (change.note.empty())
        change.note = "\"" + model.name_of(live) + "\" is a plain surface now, and no longer follows.";
      continue;
    }
    const auto has_changed = [&](Index i) {
      const Form& now = after(change, model, i).shape;
      return &now != &model.object(i).shape && now != model.object(i).shape;
    };
    if (*recipe != *before.recipe || std::ranges::any_of(recipe->from, has_changed)) {
      Made made = make(*recipe, [&](Index i) {
        const Form& source = after(change, model, i).shape;
        source.validate(model.object(i).shape);
        return source;
      });
      replacement_in(change, model, live).shape = std::move(made.surface);
      if (!made.flaw.empty()) change.note = std::move(made.flaw);
    } else if (has_changed(live)) {  // by a weld
      replacement_in(change, model, live).shape = before.shape;
    }
    const auto number = [&](Index i) { return number_after(change, i); };
    if (std::ranges::any_of(recipe->from, [&](Index i) { return number(i) != i; }))
      replacement_in(change, model, live).recipe = renumbered(*recipe, number);
  }
}

}  // namespace patchlab
