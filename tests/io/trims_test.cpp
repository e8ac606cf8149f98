#include "patchlab/io/files.h"
#include "patchlab/io/read.h"
#include "patchlab/io/write.h"
#include "patchlab/model/analysis/measures.h"
#include "support/shapes.h"
#include "support/system.h"

namespace patchlab {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;

// A square of side 4, and curv2 number 1: a square of side 2 and perimeter parameter 4.
constexpr const char* plate_head =
    "vp 1 1\nvp 3 1\nvp 3 3\nvp 1 3\ncstype bspline\ndeg 1\ncurv2 1 2 3 4 1\nparm u 0 0 1 2 3 4 4\nend\n"
    "v 0 0 0\nv 4 0 0\nv 0 4 0\nv 4 4 0\ncstype bezier\ndeg 1 1\nsurf 0 4 0 4 1 2 3 4\nparm u 0 4\nparm v 0 4\n";

LoadedScene plate_with(const std::string& loops) { return parse_scene(plate_head + loops + "end\n", "plate.obj"); }
double face_area(const Scene& scene) { return measure(Model(scene)).area; }

TEST(ObjTrims, AreStretchesOfCurvesInEitherDirection) {
  EXPECT_NEAR(face_area(plate_with("trim 0 4 1\n").scene), 4, 1e-9);
  EXPECT_NEAR(face_area(plate_with("hole 4 0 -1\n").scene), 12, 1e-9);
  EXPECT_NEAR(face_area(plate_with("trim 4 2.5 1 2.5 0 1\n").scene), 4, 1e-9);
  EXPECT_NEAR(face_area(plate_with("trim 0 1.5 1\n").scene), 1, 1e-9);  // closed by a straight line
  EXPECT_THAT(plate_with("hole 0 4 1\n").warnings, ElementsAre());
}

TEST(ObjTrims, ALoopThatIsOnlyTheBorderIsNoTrim) {
  const LoadedScene loaded = read_scene(hard_input("trim-is-border.obj"));
  EXPECT_THAT(loaded.warnings, ElementsAre());
  EXPECT_FALSE(Model(loaded.scene).has_faces());
}

TEST(ObjTrims, AFaultyLoopLeavesTheSurfaceWholeAndSaysWhy) {
  for (const auto& [loops, cause] : {std::pair("hole 0 4 1\nhole 0 4 2\n", ":20:1: .*no curv2 number 2"),
                                     {"trim 0 4\n", ":19:1: .*three numbers"},
                                     {"trim 7 9 1\n", ":19:1: .*outside the knots"}}) {
    const LoadedScene loaded = plate_with(loops);
    EXPECT_THAT(loaded.warnings, ElementsAre(testing::ContainsRegex(cause)));
    EXPECT_NEAR(face_area(loaded.scene), 16, 1e-9);
  }
}

TEST(ObjTrims, LoopsThatDoNotNestAsTheirKeywordsSayAreNamed) {
  const LoadedScene apart = plate_with("trim 0.1 1.9 1\nhole 2.1 3.9 1\n");
  EXPECT_THAT(apart.warnings, ElementsAre(HasSubstr("a hole that lies outside")));
  EXPECT_NEAR(face_area(apart.scene), 1.8 * 1.8 / 2, 1e-9);
  EXPECT_THAT(plate_with("trim 0 2 1\nhole 0.5 0.6 1 1.5 1.6 1 2.9 3 1\n").warnings,
              ElementsAre(HasSubstr("loops cross")));
}

TEST(Trims, SurviveTheSceneFileAndFreeFormObj) {
  const ScratchFolder folder;
  const std::vector<TrimLoop> target{circle_loop(Vec2(0), 0.2), circle_loop(Vec2(0), 0.9), circle_loop(Vec2(0), 0.5)};
  for (const auto& [model, area] :
       {std::pair(sample("flange"), flange_area()),
        {model_of({flat_face({Vec2(-1), Vec2(1)}, 2, target)}), pi * (0.81 - 0.25 + 0.04)}}) {
    EXPECT_EQ(from_public(parse_scene(scene_text(model.scene()), "saved").scene), model.content());
    write_scene(model.scene(), folder / "a.obj", {.freeform = true});
    const LoadedScene read = read_scene(folder / "a.obj");
    EXPECT_THAT(read.warnings, ElementsAre());
    EXPECT_NEAR(face_area(read.scene), area, 1e-7 * area);
  }
  // Other programs need each hole after its own outer loop.
  EXPECT_THAT(read_bytes(folder / "a.obj"), testing::ContainsRegex("trim 0 4 1\ntrim 0 4 2\nhole 0 4 3\n"));
}

TEST(Trims, AreNeverDroppedByAFormatWithoutThem) {
  const ScratchFolder folder;
  for (const char* name : {"a.bpt", "a.bv"})
    EXPECT_THAT(refusal([&] { write_scene(sample("flange").scene(), folder / name); }), HasSubstr("trimmed faces"));
  EXPECT_THAT(folder.names(), ElementsAre());
}

TEST(Trims, TheFixtureWithEveryFieldOpensWhole) {
  const LoadedScene loaded = read_scene(fixture("scene-v2-faces.json"));
  EXPECT_THAT(loaded.warnings, ElementsAre());
  EXPECT_EQ(loaded.scene.unit, Unit::millimetre);
  EXPECT_NEAR(face_area(loaded.scene), 16 - pi / 4, 1e-8);
  EXPECT_EQ(scene_text(loaded.scene), read_bytes(fixture("scene-v2-faces.json")));
}

}  // namespace
}  // namespace patchlab
