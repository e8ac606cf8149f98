#include "cad_cases.h"

#include <fstream>

#include "patchlab/model/analysis/measures.h"
#include "shapes.h"

namespace patchlab {
namespace {

// By file: the area, the volume, and the two corners of the bounds. A dash is not stated.
std::map<std::string, std::array<std::string, 4>> case_table() {
  std::map<std::string, std::array<std::string, 4>> rows;
  std::ifstream table(cad_case("expected.tsv"));
  std::string name;
  for (std::getline(table, name); table >> name;) {
    for (std::string& field : rows[name]) table >> field;
  }
  return rows;
}

Vec3 corner_in(std::string field) {
  std::ranges::replace(field, ',', ' ');
  Vec3 corner;
  std::istringstream(field) >> corner.x >> corner.y >> corner.z;
  return corner;
}

}  // namespace

std::vector<std::string> tabled_cases(bool iges) {
  std::vector<std::string> names;
  for (const auto& [name, row] : case_table()) {
    if (name.ends_with(".igs") == iges) names.push_back(name);
  }
  EXPECT_GE(names.size(), 10);
  return names;
}

void expect_as_tabled(const std::string& name, const InternalScene& scene) {
  constexpr double share = 1e-6;
  SCOPED_TRACE(name);
  const auto [area, volume, min, max] = case_table().at(name);
  const Model model = Model(scene).only_visible();
  const Measures measures = measure(model);
  for (const auto& [stated, found] : {std::pair(area, measures.area), {volume, measures.volume.value_or(0)}}) {
    if (stated == "-") continue;
    EXPECT_NEAR(found, std::stod(stated), share * std::stod(stated));
  }
  if (min == "-") return;
  const Box bounds = surface_bounds(model);
  EXPECT_TRUE(near(bounds.min, corner_in(min), share * bounds.diagonal()));
  EXPECT_TRUE(near(bounds.max, corner_in(max), share * bounds.diagonal()));
}

}  // namespace patchlab
