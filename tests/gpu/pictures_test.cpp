#include "patchlab/geometry/transform.h"
#include "patchlab/model/topology/topology.h"
#include "patchlab/render/overlays/overlays.h"
#include "support.h"

namespace patchlab {
namespace {

int difference(const Pixel& a, const Pixel& b) {
  return std::max(
      {std::abs(a.red - b.red), std::abs(a.green - b.green), std::abs(a.blue - b.blue), std::abs(a.alpha - b.alpha)});
}

class Pictures : public Gpu {
 protected:
  // The value that the colour at this point of the surface stands for.
  double read_back(const Model& model, Index patch, const Vec2& uv, ShadingMode mode, double range,
                   const PartSeams* seams = nullptr) {
    const Vec3 point = evaluate(model.patch(patch), uv);
    const View view({point + 0.02 * normal(model.patch(patch), uv), point, {0.3, 0.5, 0.7}, 10}, 33, 33);
    const Pixel seen =
        renderer.render({&model, view, default_gap, {.mode = mode, .range = range}, seams}, 1).at(16, 16);
    Vec2 matches(0);  // the sum of the nearest shares, and their number
    int least = 999;
    for (int i = -1000; i <= 1000; ++i) {
      const Color color = map_color(i / 1000.0);
      const int off = difference(seen, {color.red, color.green, color.blue, 255});
      if (off < least) matches = Vec2(0);
      if (off <= least) matches += Vec2(i / 1000.0, 1);
      least = std::min(least, off);
    }
    EXPECT_LE(least, 1);
    return range * matches.x / matches.y;
  }

  void expect_curvatures(const Model& model, Index patch, const Vec2& uv, const Curvature& expected) {
    using enum ShadingMode;
    for (const auto& [mode, value] : {std::pair(gaussian, expected.gaussian),
                                      {mean, expected.mean},
                                      {kmin, expected.minimum},
                                      {kmax, expected.maximum}}) {
      EXPECT_NEAR(read_back(model, patch, uv, mode, 1.13 * std::abs(value)), value, 0.01 * std::abs(value))
          << info(mode).name;
    }
  }
};

TEST_F(Pictures, CurvatureOfTheSphereAndTorusIsTheClosedForm) {
  for (const Vec2& uv : {Vec2(0, 0.5), Vec2(0.01, 0.2), Vec2(0.6, 0.7)})
    expect_curvatures(sample("sphere"), 0, uv, {1, 1, 1, 1});
  expect_curvatures(sample("torus"), 0, {1, 0.3}, {0.8, 1.2, 0.4, 2});
  expect_curvatures(sample("torus"), 2, {1, 0.3}, {-4.0 / 3, 2.0 / 3, -2.0 / 3, 2});
}

TEST_F(Pictures, CurvatureOfRandomPatchesIsTheReferences) {
  Random random(1);
  for (int i = 0; i < 24; ++i) {
    const Model model(scene_of(
        {i % 4 == 0 ? random.sheet(3, 3, false) : random.sheet(random.integer(2, 8), random.integer(2, 8), true)}));
    const Vec2 uv = 0.1 + 0.8 * random.uv();
    expect_curvatures(model, 0, uv, curvature(model.patch(0), uv));
  }
}

TEST_F(Pictures, SignedValuesDoNotFlipWithTheWinding) {
  Random random(2);
  const Model ball(scrambled(cushion(0.2), random));
  const PartSeams seams(ball, {});
  ASSERT_THAT(seams.of(ball)->flipped, testing::AllOf(testing::Contains(true), testing::Contains(false)));
  for (Index p = 0; p < ball.patch_count(); ++p)
    EXPECT_GT(read_back(ball, p, {0.5, 0.5}, ShadingMode::mean, 2, &seams), 0.1);
  EXPECT_NEAR(read_back(sample("sphere"), 0, {0.5, 0.3}, ShadingMode::draft, 90), 45, 0.6);
}

TEST_F(Pictures, TheAutomaticRangeIgnoresASingularPoint) {
  const Model cone(scene_of({Revolution{{.points = {{{0, 1, 0}}, {{1, 0, 0}}}}}}));
  EXPECT_LE(automatic_range(cone, {ShadingMode::kmax}, nullptr), 2);
  EXPECT_EQ(automatic_range(sample("sphere"), {ShadingMode::gaussian}, nullptr), 1);
}

TEST_F(Pictures, ZebraStripesJumpOnlyAcrossACrease) {
  const auto jumps = [&](double slope) {
    const Model model(scene_of({height_net(3, {-1, 0}, [](double, double y) { return y * y; }),
                                height_net(3, {0, 0}, [=](double x, double y) { return y * y + slope * x; })}));
    const View view({{0, 0.5, 3}, {0, 0.5, 0}, {0, 1, 0}, 18, true}, 200, 200);
    const Image image =
        renderer.render({&model, view, default_gap, {.mode = ShadingMode::zebra, .stripe_degrees = 40}}, 1);
    int rows = 0;
    for (int y = 0; y < 200; ++y) rows += difference(image.at(99, y), image.at(100, y)) > 100 ? 1 : 0;
    return rows;
  };
  EXPECT_EQ(jumps(0), 0);
  EXPECT_GT(jumps(0.1), 40);
}

TEST_F(Pictures, TheTeapotsPolesHaveNoDarkSpot) {
  const Model teapot = sample("teapot");
  for (const double height : {3.15, 0.0}) {
    const Image image =
        renderer.render({&teapot, View({{0, 0, height + (height > 0 ? 0.05 : -0.05)}, {0, 0, height}}, 65, 65)}, 4);
    EXPECT_EQ(count_pixels(image, [&](const Pixel& p) { return difference(p, image.at(8, 8)) > 25; }), 0);
  }
}

TEST_F(Pictures, TransparentEdgesAreSmoothAndHaveNoFringe) {
  const Model sphere = sample("sphere");
  const View view({{0, 0, 4}, {0, 0, 0}, {0, 1, 0}, 35, true}, 200, 200);
  const Image image = renderer.render(silhouette(sphere, view, 0.05), 4);
  const auto is_partial = [](const Pixel& p) { return p.alpha > 0 && p.alpha < 255; };
  EXPECT_GT(count_pixels(image, is_partial), 200);
  EXPECT_EQ(count_pixels(image, [](const Pixel& p) { return p.alpha > 0 && p.red < 250; }), 0);
  EXPECT_EQ(count_pixels(renderer.render(silhouette(sphere, view), 1), is_partial), 0);
  double covered = 0;
  for (const Pixel& p : image.pixels) covered += p.alpha / 255.0;
  EXPECT_NEAR(covered, pi * view.focal * view.focal, 30);
}

TEST_F(Pictures, TilesLeaveNoSeamsInAnyMode) {
  const Model teapot = sample("teapot");
  Renderer tiled({.tile_side = 70});
  Renderer otherwise_tiled({.tile_side = 100});
  for (const ModeInfo& mode : shading_modes()) {
    Frame frame{&teapot, opening_view(teapot, 280, 200), default_gap, {.mode = mode.mode, .stripes = 3, .range = 2}};
    const Sketch sketch = sketch_overlays(frame, {.grid = true, .axes = true, .legend = true, .net = true},
                                          {.nets = shown_nets(teapot, {})});
    frame.sketch = &sketch;
    // llvmpipe draws some level wires differently in any picture that clips the model, wherever its border is.
    const Image whole = (mode.mode == ShadingMode::wireframe ? otherwise_tiled : renderer).render(frame, 4);
    const Image pieced = tiled.render(frame, 4);
    std::size_t differing = 0;  // rounding may move a sample across an edge, but not a whole row or column
    for (std::size_t i = 0; i < whole.pixels.size(); ++i)
      differing += difference(whole.pixels[i], pieced.pixels[i]) > 40 ? 1 : 0;
    EXPECT_LT(differing, 40) << mode.name;
  }
}

TEST_F(Pictures, TilesMissNoClusterAndNeitherDoesTheNextFrame) {
  const Model model(
      uses_of(from_public(egg_crate(12)), "crate", {translation({9, 2, 0}) * scaling(Vec3(0), {-2, 2, 2})}));
  const Frame frame{&model, opening_view(model, 280, 200)};
  Renderer tiled({.tile_side = 140, .planning = {.cluster_patches = 4}});
  const Image whole = renderer.render(frame, 1);
  const Image pieced = tiled.render(frame, 1);
  std::size_t differing = 0;
  for (std::size_t i = 0; i < whole.pixels.size(); ++i)
    differing += difference(whole.pixels[i], pieced.pixels[i]) > 40 ? 1 : 0;
  EXPECT_LT(differing, 10);
  std::size_t captured = 0;
  tiled.capture(frame, [&](Index, const std::array<DrawnVertex, 3>&) { ++captured; });
  EXPECT_EQ(captured, renderer.stats().triangles);
}

TEST_F(Pictures, ACurveHasTheSameWidthNearAndFar) {
  const Model line(scene_of({Spline{.points = {{{-1, 0, 3}}, {{9, 0, -20}}}}}));
  const Image image = renderer.render(silhouette(line, View({{0, 0, 5}, {0, 0, 0}, {0, 1, 0}, 60}, 200, 200)), 4);
  for (const int x : {25, 100, 150}) {
    double width = 0;
    for (int y = 0; y < 200; ++y) width += image.at(x, y).alpha / 255.0;
    EXPECT_NEAR(width, 3, 0.3);
  }
}

TEST_F(Pictures, ASectionClipsTheModelAndItsCutLiesOnBoth) {
  const Model sphere = sample("sphere");
  Frame frame = silhouette(sphere, View({{0, 0, 4}, {0, 0, 0}, {0, 1, 0}, 35, true}, 200, 200));
  frame.shading.section = Plane{{1, 0, 0}, 0.6};
  const Image image = renderer.render(frame, 1);
  EXPECT_FALSE(is_empty(image.at(100 + static_cast<int>(0.55 * frame.view.focal), 100)));
  EXPECT_TRUE(is_empty(image.at(100 + static_cast<int>(0.65 * frame.view.focal), 100)));
  double length = 0;
  for (const Sketch::Line& line : sketch_overlays(frame, {}).lines) {
    EXPECT_TRUE(near(Vec2(line.from.x, glm::length(line.from)), Vec2(0.6, 1), 1e-4));
    length += glm::distance(line.from, line.to);
  }
  EXPECT_NEAR(length, 2 * pi * 0.8, 0.01);
}

TEST_F(Pictures, NormalsAndCombsStandOutFromTheSurface) {
  const Model sphere = sample("sphere");
  for (const Overlays& overlays : {Overlays{.normals = true}, Overlays{.combs = true}}) {
    int teeth = 0;
    for (const Sketch::Line& line : sketch_overlays({&sphere, opening_view(sphere)}, overlays).lines) {
      if (std::abs(glm::length(line.from) - 1) > 1e-9) continue;  // the line through the combs' tips
      ++teeth;
      EXPECT_GT(glm::length(line.to), 1.01);
    }
    EXPECT_GT(teeth, 30);
  }
}

TEST_F(Pictures, TheConstructionEndsOnTheCurve) {
  const Model arch(scene_of({Spline{.points = {{{0, 0, 0}}, {{0, 4, 0}}, {{4, 4, 0}}, {{4, 0, 0}}}}}));
  const Sketch sketch = sketch_overlays({&arch, opening_view(arch)}, {.construction = Construction{}});
  ASSERT_EQ(sketch.lines.size(), 3 + 2 + 1);
  EXPECT_TRUE(near(sketch.lines.back().from, Vec3(1, 3, 0)) && near(sketch.lines.back().to, Vec3(3, 3, 0)));
  EXPECT_TRUE(near(sketch.dots.back().at, Vec3(2, 3, 0)));
}

TEST_F(Pictures, AnOpenGLErrorIsNoticed) {
  glEnable(GL_TEXTURE_BUFFER);
  EXPECT_THAT(faults.take(), testing::SizeIs(2));  // as a message, and as a code
}

TEST_F(Pictures, AnOpenGLErrorIsReportedInPlaceOfAPicture) {
  const Model sphere = sample("sphere");
  glEnable(GL_TEXTURE_BUFFER);
  EXPECT_THAT(
      [&] {
        renderer.render({&sphere, opening_view(sphere)}, 1);
      },
      testing::ThrowsMessage<std::runtime_error>(testing::HasSubstr("OpenGL error 0x0500")));
  EXPECT_THAT(faults.take(), testing::SizeIs(1));
}

}  // namespace
}  // namespace patchlab
