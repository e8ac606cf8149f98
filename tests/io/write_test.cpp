#include "patchlab/io/write.h"

#include "patchlab/io/files.h"
#include "patchlab/io/read.h"
#include "support/shapes.h"
#include "support/system.h"

namespace patchlab {
namespace {

using testing::Contains;
using testing::HasSubstr;

TEST(Writing, TheSceneFileKeepsEveryFieldAndEveryBit) {
  Scene scene = read_scene(fixture("scene-v1.json")).scene;
  control_points(scene.objects[0].shape)[0].position = {0.1 + 0.2, 5e-324, -1.2345678901234567e29};
  scene.objects[1].name = "line\nbreak \"quoted\" \\ \x01 %s ## 名前";
  EXPECT_EQ(parse_scene(scene_text(scene), "saved").scene, scene);
  EXPECT_EQ(parse_scene(scene_text({}), "saved").scene, Scene{});
}

TEST(Writing, ExactFormatsReadBackExactly) {
  const ScratchFolder folder;
  Random random(1);
  for (const auto& [name, rational] :
       {std::pair("a.bpt", false), {"b.BV", false}, {"c.obj", false}, {"d.obj", true}, {"e.bv", true}}) {
    const Scene scene =
        scene_of({random.sheet(3, 3, rational), random.sheet(1, 4, rational), random.sheet(5, 2, false)});
    EXPECT_THAT(write_scene(scene, folder / name, {.freeform = true}), testing::IsEmpty());
    const Model back(read_scene(folder / name).scene);
    ASSERT_EQ(back.patch_count(), 3) << name;
    for (Index p = 0; p < 3; ++p) EXPECT_EQ(back.patch(p), to_patch(std::get<Net>(scene.objects[p].shape))) << name;
  }
}

TEST(Writing, FreeFormObjSplitsPointsAtInfinityAway) {
  const ScratchFolder folder;
  const Spline half{.points = {{{0, 1, 0}}, {{1, 0, 0}, 0}, {{0, -1, 0}}}};
  EXPECT_THAT(write_scene(scene_of({half, Revolution{half}}), folder / "a.obj", {.freeform = true}),
              Contains(HasSubstr("split")));
  const Model back(read_scene(folder / "a.obj").scene);
  EXPECT_NEAR(glm::length(evaluate_curve(*back.object(0).shape.as<Spline>(), 0.3).position), 1, 1e-14);
  ASSERT_EQ(back.patch_count(), 8);
  for (Index p = 0; p < 8; ++p) EXPECT_NEAR(glm::length(by_definition(back.patch(p), {0.3, 0.6})), 1, 1e-14);
}

TEST(Writing, WhatAFormatCannotHoldIsRefusedOrNamed) {
  const ScratchFolder folder;
  EXPECT_THAT(refusal([&] { write_scene(sample("sphere").scene(), folder / "a.bpt"); }), HasSubstr("rational"));
  EXPECT_THAT(refusal([&] { write_scene(sample("splines").scene(), folder / "a.stl"); }), HasSubstr("no surface"));
  EXPECT_THAT(refusal([&] { write_scene({}, folder / "a.3mf"); }), HasSubstr(".glb"));
  EXPECT_THAT(folder.names(), testing::IsEmpty());
  const std::vector<std::string> warnings = write_scene(read_scene(fixture("scene-v1.json")).scene, folder / "a.bv");
  for (const char* lost : {"curves", "hidden", "colours", "camera", "revolutions"})
    EXPECT_THAT(warnings, Contains(HasSubstr(lost)));
}

TEST(Writing, ANameCannotBreakAFile) {
  const ScratchFolder folder;
  Scene scene = scene_of({Random(1).sheet(2, 2, false)});
  for (const char* name : {"a\nv 9 9 9\n5 1 1 \"#\\", "7 up"}) {
    scene.objects[0].name = name;
    for (const char* file : {"a.bv", "a.obj"}) {
      write_scene(scene, folder / file, {.freeform = true});
      const Scene back = read_scene(folder / file).scene;
      ASSERT_EQ(back.objects.size(), 1);
      EXPECT_EQ(back.objects[0].shape, scene.objects[0].shape);
    }
  }
}

TEST(Writing, NumberedFilesNeverReplaceOne) {
  const ScratchFolder folder;
  folder.write("shot-001.png", "first");
  EXPECT_EQ(write_numbered(folder / "shot", ".png", "second"), folder / "shot-002.png");
  EXPECT_EQ(read_bytes(folder / "shot-001.png"), "first");
}

}  // namespace
}  // namespace patchlab
