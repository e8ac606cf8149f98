#include "patchlab/io/formats/scene_recipes.h"

#include <fmt/format.h>

#include "patchlab/io/formats/scene_names.h"

namespace patchlab {
namespace {

Sweep json_sweep(const JsonValue& value) {
  Sweep sweep;
  for (const auto& [key, vector] :
       {std::pair("origin", &sweep.origin), {"x", &sweep.x}, {"y", &sweep.y}, {"up", &sweep.up}}) {
    if (const JsonValue* given = value.find(key)) *vector = json_vector(*given);
  }
  return sweep;
}

Cap json_cap(const JsonValue& value) {
  Cap cap;
  value.at("sides").for_each(JsonValue::Kind::array, [&](const JsonValue& side) {
    cap.sides.push_back(all_sides.at(json_choice(side, side_names)));
  });
  return cap;
}

}  // namespace

Recipe json_recipe(const JsonValue& value, std::size_t kind, std::size_t earlier) {
  Recipe recipe;
  value.at("from").for_each(JsonValue::Kind::array, [&](const JsonValue& number) {
    if (number.integer() < 0 || static_cast<std::size_t>(number.integer()) >= earlier)
      number.fail(
          fmt::format("there is no earlier object {}: this is object {}, counted from 0", number.integer(), earlier));
    recipe.from.push_back(number.integer());
  });
  switch (kind) {
    case 0: recipe.how = Extrusion{json_vector(value.at("offset"))}; break;
    case 1: recipe.how = Loft{}; break;
    case 2:
      recipe.how = Pipe{value.at("radius").number(), value.find("caps") == nullptr || value.at("caps").boolean()};
      break;
    case 3: recipe.how = json_sweep(value); break;
    default: recipe.how = json_cap(value); break;
  }
  return recipe;
}

std::vector<std::string_view> recipe_keys(std::size_t kind) {
  const std::array<std::vector<std::string_view>, recipe_names.size()> keys{{{"from", "offset"},
                                                                             {"from"},
                                                                             {"from", "radius", "caps"},
                                                                             {"from", "origin", "x", "y", "up"},
                                                                             {"from", "sides"}}};
  return keys.at(kind);
}

}  // namespace patchlab
