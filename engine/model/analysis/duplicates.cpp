#include "patchlab/model/analysis/duplicates.h"

#include <fmt/format.h>

#include <set>

namespace patchlab {
namespace {

bool is_same_surface(const Patch& a, const Patch& b, double tolerance) {
  constexpr int steps = 4;
  const auto agrees = [&](int symmetry) {
    for (int k = 0; k < (steps + 1) * (steps + 1); ++k) {
      const Vec2 uv = Vec2(k % (steps + 1), k / (steps + 1)) / (1.0 * steps);
      const Vec2 turned(symmetry & 1 ? 1 - uv.x : uv.x, symmetry & 2 ? 1 - uv.y : uv.y);
      if (max_norm(evaluate(a, uv) - evaluate(b, symmetry & 4 ? Vec2(turned.y, turned.x) : turned)) > tolerance)
        return false;
    }
    return true;
  };
  return std::ranges::any_of(std::array{0, 1, 2, 3, 4, 5, 6, 7}, agrees);
}

// Cut patches of one surface are different faces unless their trims are the same.
bool is_same_part(const Model& model, Index a, Index b) {
  if (model.coverage(a) != model.coverage(b)) return false;
  const auto loops = [&](Index p) -> auto& { return model.object(model.object_of(p)).shape.as<Nurbs>()->trim.loops; };
  return model.coverage(a) == Coverage::inside || loops(a) == loops(b);
}

}  // namespace

Duplicates duplicated_patches(const Model& model, HiddenPatches hidden) {
  constexpr std::size_t most_rivals = 16;  // patches about one middle that differ, as the faces of nested parts may
  Welder middles(model.weld_tolerance(), model.patch_count());
  std::vector<std::vector<Index>> at_middle;
  Duplicates found;
  for (Index p = 0; p < model.patch_count(); ++p) {
    if ((hidden == HiddenPatches::left_out && model.is_hidden(p)) || model.adjacency().is_line(p)) continue;
    const Patch patch = model.patch(p);
    const Index middle = middles.add(evaluate(patch, Vec2(0.5)));
    at_middle.resize(middles.size());
    std::vector<Index>& rivals = at_middle[middle];
    const auto twin = std::ranges::find_if(rivals, [&](Index other) {
      return is_same_part(model, other, p) && is_same_surface(model.patch(other), patch, model.weld_tolerance());
    });
    if (twin != rivals.end()) {
      found.emplace_back(*twin, p);
    } else if (rivals.size() < most_rivals) {
      rivals.push_back(p);
    }
  }
  return found;
}

Duplicates duplicated_objects(const Model& model, HiddenPatches hidden) {
  std::set<std::pair<Index, Index>> found;
  for (const auto& [first, later] : duplicated_patches(model, hidden))
    found.emplace(model.object_of(first), model.object_of(later));
  return {found.begin(), found.end()};
}

std::string describe_duplicates(const InternalScene& scene, const Duplicates& objects, std::string_view separator) {
  constexpr std::size_t most_named = 6;
  const auto name = [&](Index object) {
    std::string line = name_of(scene, object);
    std::ranges::replace_if(
        line, [](unsigned char c) { return c < ' '; }, ' ');
    return line;
  };
  std::string text;
  for (const auto& [first, later] : std::span(objects).first(std::min(objects.size(), most_named))) {
    const std::string under = first == later               ? "itself"
                              : name(first) == name(later) ? "an earlier " + name(first)
                                                           : name(first);
    text += fmt::format("{}{} lies on {}", text.empty() ? "" : separator, name(later), under);
  }
  if (objects.size() > most_named) text += fmt::format("{}and {} more", separator, objects.size() - most_named);
  return text;
}

}  // namespace patchlab
