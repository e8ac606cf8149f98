#include "patchlab/edit/operations/use_ops.h"

#include <fmt/format.h>

#include <algorithm>
#include <set>

#include "patchlab/edit/operations/object_ops.h"
#include "patchlab/geometry/error.h"
#include "patchlab/scene/uses.h"

namespace patchlab {
namespace {

// `restyled` takes an Item or a Use.
template <class Restyle>
Change restyle_subset(const Model& model, const Subset& subset, const Restyle& restyled) {
  Change change =
      within(model, subset.within,
             restyle(model.placed(subset.within).part, subset.objects, [&](Index, Item& item) { restyled(item); }));
  for (const Index use : subset.uses) restyled(change.replaced_uses.emplace_back(use, model.uses()[use]).second);
  return change;
}

// Of the model's own objects and its uses. It lists only those that change.
Change hiding(const Model& model, const std::function<bool(Index)>& hides_object,
              const std::function<bool(Index)>& hides_use) {
  Subset changing;
  for (Index i = 0; i < model.object_count(); ++i) {
    if (hides_object(i) != model.object(i).hidden) changing.objects.push_back(i);
  }
  for (Index use = 0; use < model.uses().size(); ++use) {
    if (hides_use(use) != model.uses()[use].hidden) changing.uses.push_back(use);
  }
  return restyle_subset(model, changing, [](auto& styled) { styled.hidden = !styled.hidden; });
}

auto is_not_among(std::span<const Index> sorted) {
  return [sorted](Index number) { return !std::ranges::binary_search(sorted, number); };
}

}  // namespace

Change set_hidden(const Model& model, const Subset& subset, bool hidden) {
  return restyle_subset(model, subset, [&](auto& styled) { styled.hidden = hidden; });
}

Change set_color(const Model& model, const Subset& subset, const std::optional<Color>& color) {
  Change change = restyle_subset(model, subset, [&](auto& styled) { styled.color = color; });
  if (model.placed(subset.within).use.color)
    change.note =
        "This use has a colour of its own, which covers those of its faces. To see them, give the use the Default "
        "colour.";
  return change;
}

Change set_opacity(const Model& model, const Subset& subset, double opacity) {
  Change change = restyle_subset(model, subset,
                                 Overloaded{[&](Item& item) { item.opacity = item.shape.is_curve() ? 1 : opacity; },
                                            [&](Use& use) { use.opacity = opacity; }});
  if (model.placed(subset.within).use.opacity)
    change.note =
        "This use has an opacity of its own, which covers those of its faces. To see them, press Default in the use's "
        "colour.";
  return change;
}

Change set_default_look(const Model& model, const Subset& subset) {
  return restyle_subset(model, subset, [](auto& styled) {
    const std::remove_reference_t<decltype(styled)> plain;
    std::tie(styled.color, styled.opacity) = std::tie(plain.color, plain.opacity);
  });
}

Change rename_use(const Model& model, Index use, const std::string& name) {
  return restyle_subset(model, {.uses = {use}}, [&](auto& styled) { styled.name = name; });
}

Change isolate(const Model& model, const Subset& subset) {
  if (subset.within == no_index) return hiding(model, is_not_among(subset.objects), is_not_among(subset.uses));
  Change change = isolate(model, {.uses = {subset.within}});
  change.in_parts.push_back(
      {model.uses()[subset.within].part, isolate(model.placed(subset.within).part, {subset.objects})});
  return change;
}

Change show_all(const Model& model) {
  const auto never = [](Index) { return false; };
  Change change = hiding(model, never, never);
  for (Index part = 0; part < model.part_count(); ++part) {
    if (Change own = show_all(model.part(part)); !own.replaced.empty())
      change.in_parts.push_back({part, std::move(own)});
  }
  return change;
}

Change make_unique(const Model& model, std::span<const Index> uses) {
  const InternalScene& scene = model.content();
  std::vector<std::size_t> counts = use_counts(scene);
  std::set<std::string> names;
  for (Index part = 0; part < model.part_count(); ++part) names.insert(part_name(scene, part));
  std::vector<int> last_suffixes(model.part_count(), 1);
  Change change;
  for (const Index number : uses) {
    Use use = model.uses()[number];
    if (counts[use.part] == 1) continue;
    --counts[use.part];
    const std::string name = part_name(scene, use.part);
    std::string free_name = name;
    while (!names.insert(free_name).second) free_name = fmt::format("{} {}", name, ++last_suffixes[use.part]);
    if (use.name == name) use.name = free_name;
    const auto copy = static_cast<Index>(model.part_count() + change.copied_parts.size());
    change.copied_parts.emplace_back(std::exchange(use.part, copy), std::move(free_name));
    change.replaced_uses.emplace_back(number, std::move(use));
  }
  if (change.copied_parts.empty()) throw Error("the part has no other use");
  return change;
}

std::vector<Index> with_other_uses(const Model& model, std::span<const Index> uses) {
  std::vector<bool> is_chosen(model.part_count(), false);
  for (const Index use : uses) is_chosen[model.uses()[use].part] = true;
  std::vector<Index> all;
  for (Index use = 0; use < model.uses().size(); ++use) {
    if (is_chosen[model.uses()[use].part]) all.push_back(use);
  }
  return all;
}

}  // namespace patchlab
