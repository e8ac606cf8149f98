#include "patchlab/io/formats/scene_parts.h"

#include <fmt/format.h>

#include "patchlab/geometry/transform.h"
#include "patchlab/io/formats/scene_values.h"
#include "patchlab/io/text.h"
#include "patchlab/scene/limits.h"
#include "patchlab/scene/uses.h"

namespace patchlab {
namespace {

using JsonKind = JsonValue::Kind;

Mat4 json_placement(const JsonValue& rows) {
  constexpr const char* form = "a placement as three rows of four numbers";
  // A turn that was typed with three decimals is still meant as one.
  constexpr double typed_rounding = 3e-3;
  constexpr double exact_rounding = 1e-10;
  if (rows.kind != JsonKind::array || rows.count != 3) rows.fail(std::string("expected ") + form);
  Mat4 matrix(1);
  int row = 0;
  rows.for_each(JsonKind::array, [&](const JsonValue& value) { matrix[row++] = json_numbers(value, 4, 4, form); });
  matrix = glm::transpose(matrix);
  if (is_similarity(matrix, typed_rounding) && !is_similarity(matrix, exact_rounding))
    matrix = nearest_similarity(matrix);
  try {
    return checked_placement(matrix);
  } catch (const Error& error) {
    rows.fail(error.what());
  }
}

}  // namespace

void ScenePartsReader::note_object(Index number, const JsonValue& object) {
  if (const JsonValue* part = object.find("part")) parts_of_objects_.emplace_back(number, kept_for_later(*part));
}

void ScenePartsReader::read_use(const JsonValue& value) {
  if (first_fault_) return;
  out_.reached(value.offset);
  try {
    if (uses_.size() == max_uses) value.fail("the file is past the limit of 2,000,000 uses of parts");
    value.at("part").integer();
    note_keys_beside(out_, value, {"part", "placement", "name", "color", "opacity", "hidden", "group"});
    Use& use = uses_.emplace_back();
    if (const JsonValue* placement = value.find("placement")) use.placement = json_placement(*placement);
    if (const JsonValue* name = value.find("name")) use.name = name->string();
    if (const JsonValue* color = value.find("color")) use.color = json_color(*color);
    if (const JsonValue* opacity = value.find("opacity")) use.opacity = json_opacity(*opacity);
    if (const JsonValue* hidden = value.find("hidden")) use.hidden = hidden->boolean();
    const JsonValue* group = value.find("group");
    references_.push_back({kept_for_later(value.at("part")), group != nullptr ? kept_for_later(*group) : JsonValue{}});
  } catch (const ParseError& error) {
    first_fault_ = error;
  }
}

void ScenePartsReader::skip() const {
  if (!parts_of_objects_.empty()) out_.warn(parts_of_objects_[0].second.offset, "skipped the unknown key 'part'");
}

// Returns each group's number within its part, and fills `owners` with those parts.
std::vector<Index> ScenePartsReader::move_groups(const JsonValue* list, std::span<InternalScene> parts,
                                                 std::vector<Index>& owners) {
  if (list == nullptr) return {};
  const auto groups_of = [&](Index part) -> auto& { return (part == no_index ? out_.scene : parts[part]).groups; };
  std::vector<Group> all = std::exchange(out_.scene.groups, {});
  std::vector<Index> numbers;
  list->for_each(JsonKind::array, [&](const JsonValue& value) {
    const JsonValue* part = value.find("part");
    owners.push_back(part != nullptr ? json_index(*part, parts.size(), "part") : no_index);
    numbers.push_back(static_cast<Index>(groups_of(owners.back()).size()));
    groups_of(owners.back()).emplace_back();
  });
  Index g = 0;
  list->for_each(JsonKind::array, [&](const JsonValue& value) {
    if (Index& parent = all[g].parent; parent != no_index) {
      if (owners[parent] != owners[g]) value.fail("this group and its parent are in different parts");
      parent = numbers[parent];
    }
    groups_of(owners[g])[numbers[g]] = std::move(all[g]);
    ++g;
  });
  return numbers;
}

void ScenePartsReader::move_objects(const JsonValue& list, std::span<InternalScene> parts,
                                    std::span<const Index> group_owners, std::span<const Index> group_numbers) {
  std::vector<Item> all = std::exchange(out_.scene.objects, {});
  std::vector<Index> owners(all.size(), no_index);
  std::vector<Index> numbers(all.size());
  auto named = parts_of_objects_.begin();
  for (Index i = 0; i < all.size(); ++i) {
    const JsonValue* part = named != parts_of_objects_.end() && named->first == i ? &(named++)->second : nullptr;
    if (part != nullptr) owners[i] = json_index(*part, parts.size(), "part");
    const auto require = [&](bool holds, const char* what) {
      if (!holds)
        (part != nullptr ? *part : list).fail(fmt::format("object {} and {} are in different parts", i, what));
    };
    Item& item = all[i];
    if (item.group != no_index) {
      require(group_owners[item.group] == owners[i], "its group");
      item.group = group_numbers[item.group];
    }
    if (item.recipe) {
      item.recipe = renumbered(*item.recipe, [&](Index source) {
        require(owners[source] == owners[i], "what it is made from");
        return numbers[source];
      });
    }
    std::vector<Item>& objects = (owners[i] == no_index ? out_.scene : parts[owners[i]]).objects;
    numbers[i] = static_cast<Index>(objects.size());
    objects.push_back(std::move(item));
  }
}

void ScenePartsReader::finish(const JsonValue& root) {
  if (first_fault_) throw ParseError(*first_fault_);
  if (const JsonValue* uses = root.find("uses")) uses->require(JsonKind::array);
  if (out_.dropped_patches()) return;  // they were only counted, and the file will be read again
  std::vector<InternalScene> parts;
  std::vector<std::size_t> offsets;
  if (const JsonValue* list = root.find("parts")) {
    list->for_each(JsonKind::array, [&](const JsonValue& value) {
      note_keys_beside(out_, value, {"name"});
      const JsonValue* name = value.find("name");
      parts.push_back({.name = name != nullptr ? name->string() : ""});
      offsets.push_back(value.offset);
    });
  }
  std::vector<Index> group_owners;
  const std::vector<Index> group_numbers = move_groups(root.find("groups"), parts, group_owners);
  move_objects(root.at("objects"), parts, group_owners, group_numbers);
  for (std::size_t k = 0; k < uses_.size(); ++k) {
    uses_[k].part = json_index(references_[k].part, parts.size(), "part");
    const Index group = json_index(references_[k].group, group_owners.size(), "group");
    if (group == no_index) continue;
    if (group_owners[group] != no_index) references_[k].group.fail("a use cannot be in a group of a part");
    uses_[k].group = group_numbers[group];
  }
  InternalScene& scene = out_.scene;
  scene.uses = std::move(uses_);
  for (InternalScene& part : parts) scene.parts.push_back(std::make_shared<const InternalScene>(std::move(part)));
  const std::vector<std::size_t> counts = use_counts(scene);
  for (Index k = 0; k < counts.size(); ++k) {
    if (counts[k] == 0)
      out_.warn(offsets[k],
                "the part " + quoted_word(part_name(scene, k)) + " has no use, so it is not shown or saved");
  }
}

}  // namespace patchlab
