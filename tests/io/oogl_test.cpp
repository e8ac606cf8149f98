// Geomview's instances, symbols and references to other files.
#include <fmt/format.h>

#include "patchlab/io/read.h"
#include "patchlab/model/analysis/measures.h"
#include "support/shapes.h"
#include "support/system.h"

namespace patchlab {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;

constexpr const char* unit_square = "BEZ113 0 0 0 1 0 0 0 1 0 1 1 0\n";
constexpr const char* doubling = " 2 0 0 0 0 2 0 0 0 0 2 0 0 0 0 1 ";

std::string shift_x(double x) { return fmt::format(" 1 0 0 0 0 1 0 0 0 0 1 0 {} 0 0 1 ", x); }

// The x of each patch's last point, which is 1 before any transform.
std::vector<double> reaches(const LoadedScene& loaded) {
  EXPECT_EQ(loaded.format, "oogl");
  std::vector<double> found;
  found.reserve(loaded.scene.objects.size());
  for (const Object& object : loaded.scene.objects) found.push_back(control_points(object.shape).back().position.x);
  return found;
}

std::vector<double> reaches(const std::string& text) { return reaches(parse_scene(text, "f")); }

TEST(Oogl, AnInstanceIsPlacedByItsTransform) {
  const Box bounds = surface_bounds(Model(read_scene(hard_input("oogl-inst.oogl")).scene));
  EXPECT_TRUE(near(bounds.min, Vec3(10, 0, 0), 1e-6) && near(bounds.max, Vec3(16, 6, 1.125), 1e-6));
  const std::string square = fmt::format("{{ {} }}", unit_square);
  EXPECT_THAT(reaches("INST geom { INST unit " + square + " transform" + shift_x(3) + "} transform {" + doubling + "}"),
              ElementsAre(8));
  EXPECT_THAT(reaches("GROUP" + shift_x(1) + shift_x(2) + "unit " + square), ElementsAre(2, 3));
  EXPECT_THAT(reaches("INST transforms { LIST { TLIST" + shift_x(1) + "} { TLIST" + doubling + shift_x(5) +
                      "} } geom " + square),
              ElementsAre(2, 2, 6));
  EXPECT_THAT(reaches(std::string("INST transforms { TLIST") + doubling + "tlist { TLIST" + shift_x(1) + shift_x(2) +
                      "} } geom " + square),
              ElementsAre(4, 6));
}

TEST(Oogl, HeadersMayRepeatAndHaveTheirDigitsApart) {
  EXPECT_THAT(reaches(std::string(unit_square) + unit_square + "BEZ 1 1 4 0 0 0 2 2 0 0 2 0 2 0 2 6 2 0 2"),
              ElementsAre(1, 1, 3));
  EXPECT_THAT(reaches("BEZ 1 1 3\n0 0 0 1 0 0 0 1 0 1 1 0"), ElementsAre(1));
  EXPECT_THAT(refusal([] { reaches(std::string(unit_square) + "oops 0 0 0"); }), HasSubstr("f:2:1: "));
}

TEST(Oogl, SymbolsAreSharedAndNameTheirPatches) {
  const LoadedScene loaded =
      parse_scene(fmt::format("LIST {{ define tile {} }} {{ OFF 0 0 0 }} {{ INST transform {{ {} }} geom {{:tile}} }}",
                              unit_square, shift_x(4)),
                  "f");
  EXPECT_THAT(reaches(loaded), ElementsAre(1, 5));
  EXPECT_EQ(loaded.scene.objects.at(1).name, "tile");
  EXPECT_THAT(loaded.warnings, ElementsAre(HasSubstr("'OFF'")));
}

TEST(Oogl, ReferencesStayAtOrBelowTheFolder) {
  const ScratchFolder folder;
  std::filesystem::create_directories(folder / "model/parts");
  folder.write("outside.bez", unit_square);
  folder.write("model/a tile.bez", unit_square);
  folder.write("model/parts/moves.grp", "TLIST" + shift_x(1) + shift_x(2));
  folder.write("model/parts/pair.inst", "INST transforms {<moves.grp} geom < \"../a tile.bez\"");
  std::error_code no_link;  // Windows lets few users make one
  std::filesystem::create_symlink(folder / "outside.bez", folder / "model/link.bez", no_link);
  const LoadedScene loaded =
      read_scene(folder.write("model/all.list", "LIST {< parts/pair.inst} {< ../outside.bez} {<link.bez} {<" +
                                                    folder / "outside.bez" + "} {<gone}"));
  EXPECT_THAT(reaches(loaded), ElementsAre(2, 3));
  EXPECT_THAT(loaded.warnings, ElementsAre(HasSubstr("below"), HasSubstr(no_link ? "no such file" : "below"),
                                           HasSubstr("below"), HasSubstr("no such file")));

  folder.write("model/parts/moves.grp", "TLIST\n1 0 x");
  EXPECT_THAT(refusal([&] { read_scene(folder / "model/all.list"); }),
              HasSubstr("all.list:1:7: parts/pair.inst:1:18: moves.grp:2:5: "));
}

TEST(Oogl, CyclesAndRunawayExpansionAreRefused) {
  const ScratchFolder folder;
  folder.write("b.list", "LIST {< a.list}");
  EXPECT_THAT(refusal([&] { read_scene(folder.write("a.list", "LIST {< b.list}")); }), HasSubstr("itself"));
  EXPECT_THAT(refusal([] { reaches("{ define a LIST { : a } }"); }), HasSubstr("itself"));
  std::string doubled = fmt::format("LIST {{ define n0 {} }}", unit_square);
  for (int k = 1; k < 40; ++k) doubled += fmt::format("{{ define n{0} LIST {{: n{1}}} {{: n{1}}} }}", k, k - 1);
  EXPECT_THAT(refusal([&] { reaches(doubled); }), HasSubstr("2,000,000"));
  EXPECT_THAT(refusal([] { reaches(std::string(100'000, '{')); }), HasSubstr("nested"));
}

}  // namespace
}  // namespace patchlab
