#include "patchlab/model/numbering.h"

#include <algorithm>

#include "patchlab/geometry/transform.h"

namespace patchlab {

Numbering::Numbering(const Model& model) : model_(model) {
  for (Index k = 0; k <= model.part_count(); ++k) {
    std::vector<Index>& first = firsts_.emplace_back(1, 0);
    for (const Item& item : model.part(k < model.part_count() ? k : no_index).content().objects)
      first.push_back(first.back() + static_cast<Index>(public_count(item)));
  }
  first_of_use_.push_back(firsts_.back().back());
  for (const Use& use : model.uses()) first_of_use_.push_back(first_of_use_.back() + firsts_[use.part].back());
}

const std::vector<Index>& Numbering::firsts(Index use) const {
  return use == no_index ? firsts_.back() : firsts_[model_.uses()[use].part];
}

// As `copy_for` does it.
bool Numbering::is_flipped(Index use, Index object) const {
  const PlacedPart placed = model_.placed(use);
  return is_mirroring(placed.use.placement) && !placed.part.object(object).shape.is_curve();
}

Numbering::Place Numbering::in_scene(Index patch, const Vec2& uv, Index use) const {
  const Model& part = model_.placed(use).part;
  const Index object = part.object_of(patch);
  const Index first = first_of(use) + firsts(use)[object];
  const bool has_many = firsts(use)[object + 1] - firsts(use)[object] > 1;
  Place place = has_many ? Place{patch - part.first_patch(object), uv} : Place{0, part.domain(patch).at(uv)};
  if (is_flipped(use, object)) {
    const auto row = static_cast<Index>(has_many ? part.object(object).shape.span_counts()[0] : 1);
    place = {place.object / row * row + (row - 1 - place.object % row), {1 - place.at.x, place.at.y}};
  }
  return {first + place.object, place.at};
}

Numbering::Place Numbering::in_scene(const Place& in_model) const {
  const auto [object, own, use] = in_model;
  const Index first = first_of(use) + firsts(use)[object];
  const Vec2 at(is_flipped(use, object) ? 1 - own.x : own.x, own.y);
  if (firsts(use)[object + 1] - firsts(use)[object] == 1) return {first, at};
  const auto [count_u, count_v] = model_.placed(use).part.object(object).shape.span_counts();
  const auto [column, u] = locate(at.x, count_u);
  const auto [row, v] = locate(at.y, count_v);
  return {first + row * count_u + column, {u, v}};
}

Numbering::Place Numbering::in_model(const Place& in_scene) const {
  // For the model's own objects this comes to `no_index`.
  const auto use =
      static_cast<Index>(std::ranges::upper_bound(first_of_use_, in_scene.object) - first_of_use_.begin() - 1);
  const std::vector<Index>& first = firsts(use);
  const Index number = in_scene.object - first_of(use);
  const auto object = static_cast<Index>(std::ranges::upper_bound(first, number) - first.begin() - 1);
  const Model& part = model_.placed(use).part;
  Vec2 at = in_scene.at;
  // A parameter of 1 would be the next span's 0.
  if (first[object + 1] - first[object] > 1)
    at = part.domain(part.first_patch(object) + number - first[object]).at(glm::min(at, 1 - 1e-9));
  return {object, {is_flipped(use, object) ? 1 - at.x : at.x, at.y}, use};
}

}  // namespace patchlab
