// Walls, live surfaces and units in files, and meshes that are to be printed.
#include <cstring>

#include "patchlab/io/files.h"
#include "patchlab/io/read.h"
#include "patchlab/io/write_internal.h"
#include "patchlab/model/analysis/measures.h"
#include "support/shapes.h"
#include "support/system.h"

namespace patchlab {
namespace {

using testing::HasSubstr;

Box bounds_of_stl(const std::string& path) {
  const std::string bytes = read_bytes(path);
  Box box;
  for (std::size_t triangle = 84; triangle < bytes.size(); triangle += 50) {
    std::array<float, 12> numbers{};
    std::memcpy(numbers.data(), &bytes[triangle], sizeof numbers);
    for (std::size_t k = 3; k < numbers.size(); k += 3)
      box.add(Vec3(numbers.at(k), numbers.at(k + 1), numbers.at(k + 2)));
  }
  return box;
}

// Files with these keys must open like this in every later release.
TEST(Modelled, TheFixtureWithEveryFieldOpensWhole) {
  const LoadedScene loaded = read_scene(fixture("scene-v2-modelled.json"));
  EXPECT_THAT(loaded.warnings, testing::IsEmpty());
  EXPECT_EQ(scene_text(loaded.scene), read_bytes(fixture("scene-v2-modelled.json")));
  const Model model(loaded.scene);
  EXPECT_EQ(model.content().unit, Unit::inch);
  const auto alone = [&](Index i) { return model_of({model.object(i).shape}); };
  const double lip = 2 * pi * 0.9375 * pi * 0.0625 * 0.0625 / 2;
  EXPECT_NEAR(measure(alone(0)).volume.value(), pi * (2 - 0.875 * 0.875 * 1.875) + lip, 1e-7);
  EXPECT_NEAR(measure(alone(2)).area, 2 * (2 + std::sqrt(2)), 1e-9);
  EXPECT_NEAR(measure(alone(4)).area, 3 * pi, 1e-7);
  // The profile's x is its own y and goes along up × tangent, which is z. Its y is its own -x, and goes along x.
  EXPECT_TRUE(near(alone(5).hull().min, {9, 0, 0}) && near(alone(5).hull().max, {10, 3, 1}));
  EXPECT_TRUE(near(alone(6).hull().min, {5, 0, 0}) && near(alone(6).hull().max, {10, 3, 0}));
  EXPECT_NEAR(measure(alone(7)).area, 0.5, 1e-9);
  EXPECT_NEAR(alone(7).hull().centre().z, -2, 1e-12);
}

TEST(Modelled, ASurfaceThatItsRecipeNoLongerGivesIsSavedAsItIs) {
  InternalScene hull = sample("hull").content();
  hull.objects[1].shape = hull.objects[0].shape;
  const Model reopened(parse_scene(scene_file_text(hull), "saved").scene);
  EXPECT_EQ(reopened.object(4).shape, hull.objects[4].shape);
  EXPECT_THAT(reopened.live_objects(), testing::ElementsAre(5, 6));
}

TEST(Modelled, VersionOneSkipsTheNewKeysAsItAlwaysDid) {
  const std::string objects =
      R"("objects": [{"type": "revolution", "thickness": 0.1, "profile": {"points": [[1, 0], [1, 1]]}}])";
  const LoadedScene old = parse_scene("{" + objects + R"(, "patchlab": 1})", "old");
  EXPECT_THAT(old.warnings, testing::ElementsAre(HasSubstr("'thickness'")));
  EXPECT_THAT(scene_text(old.scene), testing::StartsWith(R"({"patchlab": 1)"));
  EXPECT_NEAR(measure(Model(parse_scene("{" + objects + R"(, "patchlab": 2})", "new").scene)).volume.value(), pi * 0.19,
              1e-8);
}

TEST(Modelled, FaultsAreNamedWithTheirLine) {
  const auto fault = [](const std::string& object) {
    return refusal([&] {
      parse_scene(
          "{\"patchlab\": 2, \"objects\": [{\"type\": \"curve\", \"points\": [[0, 0], [1, 1]]},\n" + object + "]}",
          "f");
    });
  };
  for (const auto& [object, cause] : std::initializer_list<std::pair<const char*, const char*>>{
           {R"({"type": "revolution", "thickness": 2, "profile": {"points": [[1, 0], [1, 1]]}})",
            "cross itself near (-1, "},
           {R"({"type": "loft", "from": [0, 1]})", "no earlier object 1"},
           {R"({"type": "loft", "from": [0]})", "two or more curves"},
           {R"({"type": "loft", "from": [0, 0]})", "lie on each other"},
           {R"({"type": "pipe", "radius": 0, "from": [0]})", "above 0"},
           {R"({"type": "extrusion", "offset": [0, 0, 0], "from": [0]})", "a length"},
           {R"({"type": "sweep", "x": [0, 1, 0], "from": [0, 0]})", "span a plane"},
           {R"({"type": "cap", "sides": ["u0"], "from": [0]})", "cannot follow a curve"},
           {R"({"type": "curve", "basis": "tcb", "sharp": [2], "points": [[0, 0], [1, 1]]})", "no point 2"}})
    EXPECT_THAT(fault(object), testing::AllOf(testing::StartsWith("f:2:"), HasSubstr(cause)));
}

TEST(Modelled, AGeneralisedCylinderHasItsProfilesXTowardsTheInsideOfTheBend) {
  const LoadedScene loaded = parse_scene(
      "circ small 10 0.5\ncirc large 10 2\ngcyl ring small large\nbez2 dash 5 4 [0.5 0] [0.6 0] [0.9 0] [1 0]\n"
      "gcyl washer dash large\ngcyl lost small nothing and more\ngcyl bare\n",
      "a.swp");
  EXPECT_THAT(loaded.warnings, testing::ElementsAre(testing::AllOf(HasSubstr(":6:"), HasSubstr("nothing")),
                                                    HasSubstr("what follows"), HasSubstr("a profile and a path")));
  const Model model(loaded.scene);
  ASSERT_EQ(model.object_count(), 5);
  EXPECT_EQ(model.name_of(2), "dash");  // as when sweeps were skipped
  EXPECT_NEAR(measure(model_of({model.object(3).shape})).volume.value(), 2 * pi * pi * 2 * 0.25, 1e-7);
  EXPECT_NEAR(measure(model_of({model.object(4).shape})).area, pi * (1.5 * 1.5 - 1), 1e-7);
}

TEST(Printing, AMeshStandsOnTheBedAtItsHeightInMillimetres) {
  const ScratchFolder folder;
  // Askew, so that no vertex is at its lowest point.
  const Spline half{.points = {{{1, 2, 2}}, {{2, -2, 1}, 0}, {{-1, -2, -2}}}};
  InternalScene ball{{{Revolution{half, {Vec3(0), {1, 2, 2}}}, "a name"}}, UpAxis::y};
  const Exported exported = write_internal(ball, folder / "a.stl", {}, {UpAxis::z, 60});
  EXPECT_THAT(exported.warnings, testing::IsEmpty());
  EXPECT_TRUE(exported.printability.value().is_closed);
  const std::string& verdict = exported.printability->verdict;
  EXPECT_NEAR(std::stod(verdict.substr(verdict.find("volume") + 7)), 36'000 * pi, 200);
  EXPECT_NEAR(bounds_of_stl(folder / "a.stl").min.z, 0, 1e-6);
  EXPECT_NEAR(bounds_of_stl(folder / "a.stl").max.z, 60, 1e-5);

  InternalScene cone{{{Revolution{Spline{.degree = 1, .points = {{{0, 1, 0}}, {{1, 1, 0}}, {{0, 4, 0}}}}}}}, UpAxis::y};
  write_internal(cone, folder / "a.stl", {});
  EXPECT_TRUE(near(bounds_of_stl(folder / "a.stl").min, {-1, 1, -1}, 1e-6));
  cone.unit = Unit::centimetre;
  write_internal(cone, folder / "a.stl", {}, {UpAxis::z});
  EXPECT_TRUE(near(bounds_of_stl(folder / "a.stl").max, {10, 10, 30}, 1e-5));
  write_internal(cone, folder / "a.json", {}, {UpAxis::z, 6});
  const Model stood(read_scene(folder / "a.json").scene);
  EXPECT_EQ(stood.up(), UpAxis::z);
  EXPECT_TRUE(near(evaluate_surface(*stood.object(0).shape.as<Shape>(), {1, 0}).position, {0, 0, 6}, 1e-8));
  EXPECT_THAT(refusal([&] {
                write_internal({{{height_net(1, Vec2(0), [](double, double) { return 0; })}}, UpAxis::z},
                               folder / "a.stl", {}, {{}, 5});
              }),
              HasSubstr("flat"));
}

TEST(Printing, PosingKeepsTheShapeOfAWeightedCentripetalProfile) {
  const ScratchFolder folder;
  const Spline profile{.basis = Basis::catmull_rom,
                       .centripetal = true,
                       .points = {{{0, 5, 0}}, {{1, 5.2, 0}, 3}, {{2, 7, 0}, 0.5}, {{0, 8, 0}}}};
  const Model model(InternalScene{{{Revolution{profile}}}, UpAxis::y});
  write_internal(model.content(), folder / "a.json", {}, {UpAxis::z});
  EXPECT_NEAR(measure(Model(read_scene(folder / "a.json").scene)).area, measure(model).area, 1e-7);
}

TEST(Printing, AnOpenOrDoubledMeshIsCalledSo) {
  const ScratchFolder folder;
  std::vector<Net> box = cushion(0);
  box.pop_back();
  const Printability open =
      write_internal(model_of({box.begin(), box.end()}).content(), folder / "a.stl", {}).printability.value();
  EXPECT_FALSE(open.is_closed);
  EXPECT_EQ(open.open_edges, 4);
  box = cushion(0);
  box.push_back(box[0]);
  EXPECT_THAT(
      write_internal(model_of({box.begin(), box.end()}).content(), folder / "a.ply", {}).printability.value().verdict,
      HasSubstr("duplicated"));
}

TEST(Printing, CopiesOfAnOpenSurfaceAreNotClosedAndAreNamed) {
  const ScratchFolder folder;
  InternalScene scene = from_public(read_scene(hard_input("three-sheets.json")).scene);
  for (const bool hides_the_first : {false, true}) {
    scene.objects[0].hidden = hides_the_first;
    const Printability found = write_internal(scene, folder / "a.stl", {}).printability.value();
    EXPECT_FALSE(found.is_closed);
    EXPECT_THAT(found.verdict, HasSubstr(hides_the_first ? "(patch 2 lies on patch 1)" : "patch 2 lies on patch 0)"));
  }
}

TEST(Printing, AThinWallOrStemIsNamedButNoSharpEdgeTipOrOverlap) {
  const auto names_thickness = [](const auto*... any) {
    return testing::AnyOf(testing::HasSubstr(any + std::string(" mm thick"))...);
  };
  const ScratchFolder folder;
  const auto turned = [](const std::vector<Vec2>& corners) {
    Revolution revolution{Spline{.degree = 1}};
    for (const Vec2& p : corners) revolution.profile.points.push_back({Vec3(p, 0)});
    return revolution;
  };
  const auto warning = [&](const std::vector<Geometry>& solids, const char* name = "a.stl") {
    const Printability found =
        write_internal(model_of(solids).content(), folder / name, {.tolerance = 0.01}).printability.value();
    EXPECT_TRUE(found.is_closed);
    return found.thinness;
  };
  const auto spool = [&](double r) { return turned({{0, 0}, {30, 0}, {r, 15}, {r, 60}, {30, 75}, {0, 75}}); };
  const auto cup = [&](double wall) {
    return turned({{0, 0}, {30, 0}, {30, 50}, {30 - wall, 50}, {30 - wall, 5}, {0, 5}});
  };
  const auto can = [&](double r) { return turned({{0, -r}, {r, -r}, {r, r}, {0, r}}); };
  EXPECT_THAT(warning({spool(1)}), HasSubstr("2 mm across"));
  EXPECT_EQ(warning({spool(1.5)}), "");
  EXPECT_THAT(warning({cup(0.5)}), names_thickness("0.49", "0.5", "0.51"));
  EXPECT_EQ(warning({cup(0.8)}), "");
  Revolution lipped = turned({{0, 0}, {35, 0}, {35, 90}});
  std::tie(lipped.thickness, lipped.round_lips) = std::pair(1.0, true);
  EXPECT_EQ(warning({lipped}), "");
  std::vector<Geometry> plate;
  for (Net& side : cushion(0)) {
    for (ControlPoint& p : side.points) p.position *= Vec3(2.5, 20, 0.5);
    plate.emplace_back(side);
  }
  EXPECT_EQ(warning(plate), "");
  EXPECT_EQ(warning({turned({{0, 0}, {40, 0}, {0, 8}})}), "");
  EXPECT_THAT(warning({can(20), can(19.6)}), names_thickness("0.39", "0.4", "0.41"));
  EXPECT_EQ(warning({can(20), turned({{0, 19.7}, {5, 19.7}, {5, 40}, {0, 40}})}), "");
  EXPECT_EQ(warning({turned({{0, 0}, {20, 0}, {0, 40}})}), "");
  EXPECT_EQ(warning({spool(1)}, "a.glb"), "");
}

}  // namespace
}  // namespace patchlab
