#include <set>

#include "patchlab/io/read.h"
#include "patchlab/model/analysis/continuity.h"
#include "patchlab/model/analysis/measures.h"
#include "patchlab/model/analysis/part_seams.h"
#include "patchlab/model/topology/points_on_curve.h"
#include "patchlab/model/topology/topology.h"
#include "support/shapes.h"
#include "support/system.h"

namespace patchlab {
namespace {

using Counts = std::array<std::size_t, 4>;  // open, G0, G1, G2

// Beyond x = 0 the control heights are `first` and `second`: a slope, then a bend.
Scene joined_sheets(double first, double second) {
  return scene_of({height_net(3, {-1, 0}, [](double x, double y) { return (x < -0.9 ? 0.4 : 0) + y * y; }),
                   height_net(3, {0, 0}, [=](double x, double y) {
                     return (x > 0.5 ? second : x > 0.1 ? first : 0) + y * y;
                   })});
}

TEST(Seams, BuiltJoinsAreClassedRight) {
  EXPECT_EQ(report_seams(Model(joined_sheets(0.1, 0.2)), {}).counts, (Counts{6, 1, 0, 0}));
  EXPECT_EQ(report_seams(Model(joined_sheets(0, 0.2)), {}).counts, (Counts{6, 0, 1, 0}));
  EXPECT_EQ(report_seams(Model(joined_sheets(0, 0)), {}).counts, (Counts{6, 0, 0, 1}));
  const Counts of_sample = report_seams(sample("continuity"), {}).counts;
  EXPECT_TRUE(of_sample[1] > 0 && of_sample[2] > 0 && of_sample[3] > 0);
}

TEST(Seams, ReportTheAngleAndObeyTheirTolerance) {
  const Model roof(scene_of({height_net(1, {-1, 0}, [](double, double) { return 0; }),
                             height_net(2, {0, 0}, [](double x, double) { return x; })}));
  EXPECT_NEAR(list_seams(roof.placed_parts(), PartSeams(roof, {}), SeamOrder::angle)[0].quality.angle_degrees, 45,
              1e-9);
  EXPECT_EQ(report_seams(roof, {.angle_degrees = 46}).counts, (Counts{6, 0, 0, 1}));
}

TEST(Seams, AreFoundWhereOneEdgeMeetsTwoHalves) {
  Scene scene = joined_sheets(0, 0);
  const auto [low, high] = split(to_patch(std::get<Net>(scene.objects[1].shape)), Direction::v, 0.3);
  scene.objects[1].shape = to_net(transposed(low));
  scene.objects.push_back({to_net(elevated(high, 5, 4))});
  EXPECT_EQ(report_seams(Model(scene), {}).counts, (Counts{7, 0, 0, 3}));
}

TEST(Seams, AllowForFiveDecimals) {
  const Patch whole = to_patch(Random(4).sheet(3, 3, false));
  const auto [left, right] = split(whole, Direction::u, 0.37);
  Scene scene = scene_of({to_net(left), to_net(elevated(right, 4, 4))});
  for (Object& object : scene.objects) {
    for (ControlPoint& p : control_points(object.shape)) p.position = glm::round(p.position * 1e5) / 1e5;
  }
  EXPECT_EQ(report_seams(Model(scene), {}).counts, (Counts{6, 0, 0, 1}));
}

TEST(Seams, CollapsedEdgesAreNone) { EXPECT_EQ(report_seams(sample("sphere"), {}).counts, (Counts{0, 0, 0, 12})); }

TEST(Measures, OfTheSphereAndTorus) {
  const Measures sphere = measure(sample("sphere"));
  EXPECT_NEAR(sphere.area, 4 * pi, 1e-7);
  EXPECT_NEAR(sphere.volume.value(), 4 * pi / 3, 1e-7);
  const Measures torus = measure(sample("torus"));
  EXPECT_NEAR(torus.area, 4 * pi * pi * 2 * 0.5, 1e-6);
  EXPECT_NEAR(torus.volume.value(), 2 * pi * pi * 2 * 0.25, 1e-6);
  EXPECT_TRUE(near(surface_bounds(sample("torus")).max, Vec3(2.5, 0.5, 2.5), 1e-6));
  EXPECT_EQ(measure(sample("wavy-sheet")).volume, std::nullopt);
}

TEST(Measures, TheCentroidOfAConeIsAQuarterOfTheWayUp) {
  const Measures cone = measure(
      Model(scene_of({Revolution{{.degree = 1, .points = {{{5, 0, 0}}, {{7, 0, 0}}, {{5, 4, 0}}}}, {{5, 0, 0}}}})));
  EXPECT_NEAR(cone.volume.value(), pi * 4 * 4 / 3, 1e-7);
  EXPECT_TRUE(near(cone.centroid.value(), Vec3(5, 1, 0), 1e-8));
}

TEST(Measures, DoNotDependOnWindingDegreeOrCuts) {
  for (int seed = 0; seed < 12; ++seed) {
    Random random(seed);
    const Model cube(scrambled(cushion(0), random));
    EXPECT_NEAR(measure(cube).area, 24, 1e-7);
    EXPECT_NEAR(measure(cube).volume.value_or(0), 8, 1e-7);
    const Orientation& orientation = topology_of(cube);
    for (Index p = 0; p < cube.patch_count(); ++p) {
      EXPECT_EQ(orientation.flipped[p],
                glm::dot(normal(cube.patch(p), Vec2(0.5)), evaluate(cube.patch(p), Vec2(0.5))) < 0);
    }
  }
}

TEST(Measures, ACavityIsSubtracted) {
  Scene scene = sample("sphere").scene();
  for (Net& wall : cushion(0)) {
    for (ControlPoint& p : wall.points) p.position *= 2;
    scene.objects.push_back({wall});
  }
  EXPECT_NEAR(measure(Model(scene)).volume.value(), 64 - 4 * pi / 3, 1e-6);
}

// Of side 2, about this point.
std::vector<Shape> cube_at(const Vec3& centre, const Vec3& stretch = Vec3(1)) {
  std::vector<Shape> sides;
  for (Net& side : cushion(0)) {
    for (ControlPoint& p : side.points) p.position = centre + stretch * p.position;
    sides.emplace_back(std::move(side));
  }
  return sides;
}

std::optional<double> volume_of(std::initializer_list<std::vector<Shape>> pieces) {
  std::vector<Shape> all;
  for (const std::vector<Shape>& piece : pieces) all.insert(all.end(), piece.begin(), piece.end());
  return measure(Model(scene_of(all))).volume;
}

TEST(Measures, CopiesOfAnOpenSurfaceEncloseNothing) {
  EXPECT_EQ(measure(Model(read_scene(hard_input("three-sheets.json")).scene)).volume, std::nullopt);
  const Net sheet = Random(2).sheet(3, 2, true);
  std::vector<Shape> bowl = cube_at(Vec3(0));
  bowl.pop_back();
  for (const std::vector<Shape>& open : {std::vector<Shape>{sheet}, bowl}) {
    EXPECT_EQ(volume_of({open, open}), std::nullopt);
    EXPECT_EQ(volume_of({open, open, open}), std::nullopt);
    EXPECT_EQ(volume_of({open, open, open, open}), std::nullopt);
    EXPECT_EQ(volume_of({cube_at({9, 0, 0}), open, open}), std::nullopt);
  }
  const auto [left, right] = split(to_patch(sheet), Direction::u, 0.3);
  EXPECT_EQ(volume_of({{sheet, to_net(left), to_net(right)}}), std::nullopt);
  EXPECT_EQ(volume_of({{sheet, reweighted(transposed(sheet), {2, 3})}}), std::nullopt);
  const Nurbs disc = flat_face({Vec2(0), Vec2(1)}, 1, {circle_loop(Vec2(0.5), 0.4)});
  EXPECT_EQ(measure(model_of({disc, disc})).volume, std::nullopt);
}

TEST(Measures, ASolidWithASpareSideOrAPartitionHasNoVolume) {
  const std::vector<Shape> cube = cube_at(Vec3(0));
  for (const Shape& side : cube) EXPECT_EQ(volume_of({cube, {side}}), std::nullopt);
  EXPECT_EQ(volume_of({cube, cube}), std::nullopt);
  std::vector<Shape> annex = cube_at({4, 0, 0}, {3, 1, 1});
  std::erase_if(annex,
                [](const Shape& side) { return std::abs(evaluate_surface(side, Vec2(0.5)).position.x - 1) < 0.1; });
  EXPECT_EQ(volume_of({cube, annex}), std::nullopt);
}

TEST(Measures, SolidsThatTouchOrAreVeryThinKeepTheirVolumes) {
  for (const Vec3& way : {Vec3(1, 1, 1), {-1, 1, 1}, {1, -1, 1}, {1, 1, -1}}) {
    EXPECT_NEAR(volume_of({cube_at(Vec3(0)), cube_at({4, 0, 0}, way * Vec3(3, 1, 1))}).value_or(0), 32, 1e-9);
    EXPECT_NEAR(volume_of({cube_at(Vec3(0)), cube_at({4, 2, 0}, way * Vec3(3, 1, 1))}).value_or(0), 32, 1e-9);
  }
  EXPECT_NEAR(volume_of({cube_at(Vec3(0), {1, 1, 1e-4})}).value_or(0), 8e-4, 1e-12);
}

TEST(Seams, AreFoundAmongATangleOfOtherEdges) {
  // Each random patch shares a part of one side with the next, which lies within that side or runs on past it.
  Random random(6);
  std::vector<Shape> shapes;
  constexpr std::size_t count = 150;
  for (std::size_t k = 0; k < count; ++k) {
    const Bezier edge = random.curve(3, k % 2 == 1);
    const auto strip = [&](double from, double to) {
      Patch patch{3, 1, subcurve(edge, from, to).points};
      for (int i = 0; i < 4; ++i) patch.points.emplace_back(random.point(), 1);
      return to_net(patch);
    };
    shapes.insert(shapes.end(), {strip(0, 0.7), k % 3 == 0 ? strip(0.5, 0.2) : strip(0.4, 1)});
  }
  const Model model(scene_of(shapes));
  std::vector<Index> joined;
  for (const Seam& seam : find_seams(model, model.weld_tolerance())) {
    if (seam.is_open()) continue;
    EXPECT_EQ(seam.b.patch, seam.a.patch + 1);
    joined.push_back(seam.a.patch / 2);
  }
  std::ranges::sort(joined);
  EXPECT_EQ(joined.size(), count);
  EXPECT_EQ(std::ranges::adjacent_find(joined), joined.end());
}

TEST(Seams, AnEdgeIsTriedAgainstOnlyAFewOfThousandsOfEndsInItsBox) {
  Random random(7);
  const Bezier curve = random.curve(3, true);
  std::vector<Box> points(20'000);
  for (Box& point : points) point.add(random.point());
  const std::vector<Index> on_it{17, 4000, 19'999};
  for (const Index k : on_it) points[k].min = points[k].max = by_definition(curve, k / 19'999.0) + Vec3(0, 9e-6, 0);
  const std::vector<Index> found = points_near_curve(BoxTree(points), curve, 1e-5);
  EXPECT_THAT(found, testing::IsSupersetOf(on_it));
  EXPECT_LT(found.size(), 50);
}

TEST(Revision, DiffersAfterAnyChange) {
  Model model = sample("sphere");
  std::vector<Group> groups{{"all"}};
  std::set<std::uint64_t> seen{model.revision()};
  model.set_up(UpAxis::z);
  EXPECT_TRUE(seen.insert(model.revision()).second);
  model.exchange_groups(groups);
  EXPECT_TRUE(seen.insert(model.revision()).second);
  model.set_unit(Unit::inch);
  EXPECT_TRUE(seen.insert(model.revision()).second);
}

TEST(Measures, OfARidgeWithOneLargeWeight) {
  // In the limit the profile is its two legs, each the root of 5 long.
  for (const auto& [name, area] : {std::pair("weight-10000.obj", 4.4718108), {"weight-1e9.obj", 2 * std::sqrt(5.0)}}) {
    const Measures measures = measure(Model(read_scene(hard_input(name)).scene));
    EXPECT_NEAR(measures.area, area, 1e-7) << name;
    EXPECT_TRUE(measures.converged());
  }
}

TEST(Measures, OfAPyramidMadeByOneLargeInnerWeight) {
  Net net = height_net(2, {0, 0}, [](double, double) { return 0; });
  net.at(1, 1) = {{0.5, 0.5, 0.5}, 1e12};
  EXPECT_NEAR(measure(Model(scene_of({net}))).area, std::sqrt(2.0), 1e-6);
}

// x = (u - a)² turns back at u = a, so the sheet covers a² twice and the rest up to (1 - a)² once.
TEST(Measures, ConvergeOnAFoldWhereverItLies) {
  for (const double a : {0.004, 0.3, 0.77}) {
    Net net{2, 1, {}};
    for (int k = 0; k < 6; ++k)
      net.points.push_back({{std::array{a * a, a * a - a, (1 - a) * (1 - a)}[k % 3], k / 3, 0}});
    const Measures measures = measure(Model(scene_of({net})));
    EXPECT_NEAR(measures.area, a * a + (1 - a) * (1 - a), 1e-6) << a;
    EXPECT_TRUE(measures.converged());
  }
}

TEST(Measures, SayWhenTheyDoNotConverge) {
  Random random(1);
  Net tangle = random.sheet(40, 40, false);
  for (ControlPoint& p : tangle.points) p.position = {random.uv(), 0};  // flat, and folded all over
  EXPECT_FALSE(measure(Model(scene_of({tangle}))).converged());
}

TEST(Invariance, ReweightingChangesNoAreaVolumeOrSeamClass) {
  const std::vector<Scene> scenes{sample("sphere").scene(), sample("torus").scene(), sample("continuity").scene(),
                                  scene_of([] {
                                    const std::vector<Net> nets = cushion(0.2);
                                    return std::vector<Shape>(nets.begin(), nets.end());
                                  }())};
  for (int seed = 0; seed < 24; ++seed) {
    SCOPED_TRACE(seed);
    Random random(seed);
    const Model even(scenes[seed % scenes.size()]);
    Scene scene;
    for (const Object& object : even.scene().objects) {
      for (const Net& net : nets_of(object.shape))
        scene.objects.push_back({reweighted(net, glm::pow(Vec2(10), (2.0 * random.uv() - 1.0) * (0.5 + seed / 8.0)))});
    }
    const Model uneven(scene);
    const Measures before = measure(even);
    const Measures after = measure(uneven);
    EXPECT_NEAR(after.area, before.area, 1e-6 * before.area);
    EXPECT_NEAR(after.volume.value_or(-1), before.volume.value_or(-1), 1e-6 * before.area);
    EXPECT_EQ(report_seams(uneven, {}).counts, report_seams(even, {}).counts);
  }
}

TEST(Invariance, TwoNearlyEqualKnotsLeaveTheSphereClosedAndSmooth) {
  for (double width = 1e-13; width < 1e-2; width *= 1.7) {
    const Model sphere(sphere_with_sliver(width));
    const Counts counts = report_seams(sphere, {}).counts;
    EXPECT_EQ(counts[0] + counts[1] + counts[2], 0) << width;
    EXPECT_NEAR(measure(sphere).volume.value_or(0), 4 * pi / 3, 1e-8) << width;
  }
}

TEST(Invariance, SliversThatCrossAtAPoleLeaveTheSphereItsVolume) {
  for (const double width : {1e-10, 1e-8, 1e-7}) {
    std::vector<Shape> nets;
    for (const Object& object : sphere_with_sliver(width).objects) {
      const auto [sliver, rest] = split(to_patch(std::get<Net>(object.shape)), Direction::u, width);
      nets.insert(nets.end(), {to_net(sliver), to_net(rest)});
    }
    EXPECT_NEAR(measure(Model(scene_of(nets))).volume.value_or(0), 4 * pi / 3, 1e-6) << width;
  }
}

}  // namespace
}  // namespace patchlab
