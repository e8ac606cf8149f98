// Parts and uses in the scene file and in exports.
#include <fmt/format.h>

#include <cstring>

#include "patchlab/geometry/transform.h"
#include "patchlab/io/files.h"
#include "patchlab/io/read_internal.h"
#include "patchlab/io/write_internal.h"
#include "patchlab/model/analysis/measures.h"
#include "patchlab/scene/uses.h"
#include "support/shapes.h"
#include "support/stl.h"
#include "support/system.h"

namespace patchlab {
namespace {

using testing::HasSubstr;

std::string fault_among(const std::string& parts_and_uses, const std::string& objects = "") {
  return refusal(
      [&] { parse_internal("{\"patchlab\": 3,\n" + parts_and_uses + ",\n\"objects\": [" + objects + "]}", "f"); });
}

TEST(SceneVersion3, ItsFixtureOpensWholeAndSavesAsItWas) {
  const LoadedInternal loaded = read_internal(fixture("scene-v3.json"));
  const InternalScene& scene = loaded.scene;
  EXPECT_THAT(loaded.warnings, testing::IsEmpty());
  ASSERT_EQ(scene.parts.size(), 2);
  ASSERT_EQ(scene.uses.size(), 3);
  EXPECT_EQ(scene.objects.size(), 1);
  EXPECT_EQ(scene.groups[scene.uses[1].group].name, "left");
  EXPECT_EQ(scene.uses[1].color, (Color{0x10, 0x20, 0x30}));
  EXPECT_EQ(moved(Vec3(1, 0, 0), scene.uses[1].placement), Vec3(5, 2, 0));
  EXPECT_TRUE(scene.uses[2].hidden);
  const InternalScene& vane = *scene.parts[1];
  EXPECT_EQ(vane.groups[vane.objects[1].group], (Group{"inner", 0}));
  EXPECT_THAT(vane.objects[1].recipe->from, testing::ElementsAre(0));
  const Measures measures = measure(Model(scene));
  EXPECT_NEAR(measures.area, 4 + (1 + 4) * 4 * pi + 3 + 2, 1e-6);
  EXPECT_NEAR(measures.solid_volume, (1 + 8) * 4 * pi / 3, 1e-6);
  EXPECT_EQ(scene_file_text(scene), read_bytes(fixture("scene-v3.json")));
}

TEST(SceneVersion3, OpacityIsSavedForObjectsAndUses) {
  InternalScene scene = read_internal(fixture("scene-v3-opacity.json")).scene;
  EXPECT_EQ(scene_file_text(scene), read_bytes(fixture("scene-v3-opacity.json")));
  std::vector<double> shown;
  for (const Item& object : flattened(scene).objects) shown.push_back(object.opacity);
  EXPECT_THAT(shown, testing::ElementsAre(0.25, 0.5, 1, 0));
  scene.uses.clear();
  EXPECT_EQ(parse_internal(scene_file_text(scene), "f").scene.objects.at(0).opacity, 0.25);
  EXPECT_THAT(fault_among(R"("parts": [{}], "uses": [{"part": 0, "opacity": 50}])"),
              testing::AllOf(HasSubstr("f:2:"), HasSubstr("from 0 to 1")));
}

TEST(SceneVersion3, TheInstalledReaderGivesACopyForEachUse) {
  const Scene scene = read_scene(fixture("scene-v3.json")).scene;
  ASSERT_EQ(scene.objects.size(), 1 + 2 + 3);
  EXPECT_EQ(scene.groups[scene.objects[2].group].name, "big ball");
  EXPECT_EQ(scene.objects[2].color, (Color{0x10, 0x20, 0x30}));
  EXPECT_TRUE(scene.objects[5].hidden);
  // The mirrored tab still faces up.
  const SurfacePoint corner = evaluate_surface(scene.objects[5].shape, {0, 0});
  EXPECT_TRUE(near(corner.position, {-5, 0, 1}));
  EXPECT_TRUE(near(corner.normal, {0, 0, 1}));
  EXPECT_THAT(scene_text(scene), testing::StartsWith(R"({"patchlab": 2,)"));
}

TEST(SceneVersion3, APartWithoutAUseIsNotSavedAndThenAnOlderVersionIs) {
  InternalScene scene = read_internal(fixture("scene-v3.json")).scene;
  scene.uses.erase(scene.uses.begin(), scene.uses.begin() + 2);
  const InternalScene again = parse_internal(scene_file_text(scene), "f").scene;
  ASSERT_EQ(again.parts.size(), 1);
  EXPECT_EQ(*again.parts[again.uses[0].part], *scene.parts[1]);
  scene.uses.clear();
  EXPECT_THAT(scene_file_text(scene), testing::StartsWith(R"({"patchlab": 2,)"));
}

TEST(SceneVersion3, ARevolutionStaysRoundInAUseWhoseTurnIsTypedToAnyNumberOfDigits) {
  for (int digits = 3; digits <= 17; ++digits) {
    const std::string text = fmt::format(
        R"({{"patchlab": 3, "parts": [{{}}],
            "uses": [{{"part": 0, "placement": [[{0:.{1}f}, -0.5, 0, 0], [0.5, {0:.{1}f}, 0, 0], [0, 0, 1, 0]]}}],
            "objects": [{{"type": "revolution", "part": 0, "profile": {{"points": [[1, 0, 0], [1, 2, 0]]}}}}]}})",
        std::sqrt(3) / 2, digits);
    const Scene scene = to_public(parse_internal(text, "f").scene);
    EXPECT_TRUE(near(evaluate_surface(scene.objects.at(0).shape, {0, 0}).position, {std::sqrt(3) / 2, 0.5, 0},
                     std::pow(10, -digits) + 1e-14))
        << digits;
  }
}

TEST(SceneVersion3, FaultsNameTheirLineAndCause) {
  const std::string part = R"("parts": [{}], )";
  const std::string line = R"({"type": "curve", "points": [[0, 0], [1, 1]], )";
  EXPECT_THAT(fault_among(part + R"("uses": [{"part": 1}])"),
              testing::AllOf(HasSubstr("f:2:"), HasSubstr("no part 1")));
  EXPECT_THAT(fault_among(part + R"("uses": [{"part": null}])"), HasSubstr("'part' is missing"));
  EXPECT_THAT(fault_among(part + R"("uses": [{"part": 0, "placement": [[2,0,0,0], [0,1,0,0], [0,0,1,0]]}])"),
              HasSubstr("scaled evenly"));
  EXPECT_THAT(fault_among(part + R"("uses": [{"part": 0, "placement": [[0,0,0,0], [0,0,0,0], [0,0,0,0]]}])"),
              HasSubstr("scale is past the limit"));
  EXPECT_THAT(fault_among(part + R"("uses": [{"part": 0, "placement": [1, 2, 3]}])"), HasSubstr("three rows"));
  EXPECT_THAT(fault_among(part + R"("groups": [{"part": 0}], "uses": [{"part": 0, "group": 0}])"),
              HasSubstr("group of a part"));
  EXPECT_THAT(fault_among(part + R"("groups": [{}])", line + R"("part": 0, "group": 0})"),
              testing::AllOf(HasSubstr("f:3:"), HasSubstr("different parts")));
  EXPECT_THAT(fault_among(part + R"("uses": [])", line + R"("part": 0}, {"type": "pipe", "radius": 0.1, "from": [0]})"),
              HasSubstr("different parts"));
}

TEST(SceneVersion3, ATypedTurnIsMadeExactAndOlderVersionsSkipTheNewKeys) {
  const std::string rest = R"(, "parts": [{}], "objects": [{"type": "curve", "points": [[0, 0], [1, 1]], "part": 0}],
      "uses": [{"part": 0, "placement": [[0.707, -0.707, 0, 0], [0.707, 0.707, 0, 0], [0, 0, 1, 0]]}]})";
  const Mat4 placement = parse_internal(R"({"patchlab": 3)" + rest, "f").scene.uses.at(0).placement;
  EXPECT_TRUE(is_similarity(placement));
  EXPECT_TRUE(near(moved(Vec3(1, 1, 0), placement), {0, std::sqrt(2.0), 0}, 1e-3));
  const LoadedInternal old = parse_internal(R"({"patchlab": 2)" + rest, "f");
  EXPECT_EQ(old.scene.objects.size(), 1);
  EXPECT_EQ(old.warnings.size(), 3);
}

TEST(Parts, TheLimitCountsStoredPatchesButNotForTheInstalledReader) {
  const std::string text = scene_file_text(uses_of(sample("flange").content(), "flange", std::vector(50'000, Mat4(1))));
  EXPECT_GT(Model(parse_internal(text, "f").scene).placed_patch_count(), 2'000'000);
  EXPECT_THAT(refusal([&] { parse_scene(text, "f"); }),
              testing::AllOf(HasSubstr("f: "), HasSubstr("2,000,000 patches")));
}

TEST(Parts, TheStlOfMirroredAndScaledUsesIsSoundAndFacesOut) {
  const ScratchFolder folder;
  const Exported exported = write_internal(uses_of(sample("flange").content(), "flange", four_placements(100)),
                                           folder / "a.stl", {.tolerance = 0.01});
  const Stl stl = read_stl(folder / "a.stl");
  EXPECT_EQ(stl.unsound_edges + stl.degenerate, 0);
  EXPECT_NEAR(stl.volume, 11 * flange_volume(), 0.01 * 7 * flange_area());
  EXPECT_THAT(exported.printability.value().verdict, HasSubstr("in 4 shells"));
}

TEST(Parts, HolesStayRoundAtAnyTolerance) {
  const ScratchFolder folder;
  const auto corners_on_circle = [&](const InternalScene& scene, const Vec3& centre, double radius) {
    write_internal(scene, folder / "a.stl", {.tolerance = 30});
    return std::ranges::count_if(read_stl(folder / "a.stl").corners, [&](const Vec3& p) {
      return p.z == centre.z && std::abs(glm::distance(p, centre) - radius) < 1e-4;
    });
  };
  EXPECT_GE(corners_on_circle(sample("flange").content(), Vec3(0), 10), 12);
  EXPECT_EQ(read_stl(folder / "a.stl").unsound_edges, 0);
  // With twelve sides, a circle loses under 5% of its area.
  EXPECT_NEAR(read_stl(folder / "a.stl").volume, flange_volume(), 0.05 * flange_volume());
  const Rect sheet{Vec2(-500), Vec2(500)};
  EXPECT_GE(
      corners_on_circle(model_of({flat_face(sheet, 1, {rectangle_loop(sheet), circle_loop({7, 9}, 0.5)})}).content(),
                        {7, 9, 0}, 0.5),
      12);
}

TEST(Parts, AnExportOfTheSelectionHoldsOnlyThatAndDoesNotWarnOfTheRest) {
  const ScratchFolder folder;
  const InternalScene all = uses_of(sample("sphere").content(), "ball", four_placements(4));
  const InternalScene chosen = showing_only(all, {.uses = {3}});
  EXPECT_THAT(write_internal(chosen, folder / "a.stl", {.tolerance = 1e-3}, {}, Hidden::left_out).warnings,
              testing::Not(testing::Contains(HasSubstr("hidden"))));
  EXPECT_NEAR(read_stl(folder / "a.stl").volume, 8 * 4 * pi / 3, 0.05);
  write_internal(chosen, folder / "a.bv", {}, {}, Hidden::left_out);
  EXPECT_NEAR(measure(Model(read_scene(folder / "a.bv").scene)).area, 4 * 4 * pi, 1e-6);
  EXPECT_THAT(write_internal(chosen, folder / "a.bv", {}).warnings,
              testing::Contains(HasSubstr("written as visible (3 of 4 uses)")));
}

}  // namespace

}  // namespace patchlab
