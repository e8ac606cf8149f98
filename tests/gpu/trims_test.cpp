#include "patchlab/geometry/nurbs_refinement.h"
#include "patchlab/geometry/transform.h"
#include "patchlab/io/read.h"
#include "patchlab/render/overlays/overlays.h"
#include "support.h"
#include "support/inside.h"
#include "support/system.h"

namespace patchlab {
namespace {

constexpr int side = 200;

// From above, with a unit spanning this many pixels.
View plan_view(const Vec2& centre, double pixels_per_unit) {
  return {{{centre, side / 2.0 / pixels_per_unit}, {centre, 0}, {0, 1, 0}, 90, true}, side, side};
}

// The furthest from the outline, in pixels, that a pixel is on its wrong side. `height` is positive inside.
double worst_pixel(const Image& image, const View& view, const std::function<double(const Vec2&)>& height) {
  double worst = 0;
  for (int k = 0; k < side * side; ++k) {
    const double pixels = height(Vec2(view.unproject(Vec2(k % side, k / side) + 0.5, view.target_depth))) * view.focal;
    if (is_empty(image.pixels[k]) == (pixels > 0)) worst = std::max(worst, std::abs(pixels));
  }
  return worst;
}

TEST_F(Gpu, ATrimsOutlineKeepsTheGapUpToAMillionfoldCloseUp) {
  // A circle, and a cubic that inflects: y = x³ / 2 - 1 / 2.
  const TrimCurve cubic{
      {{{-1, -1, 1}, {-1.0 / 3, 0, 1}, {1.0 / 3, -1, 1}, {1, 0, 1}}, {{1, 0, 1}, {1, 1, 1}}, {{1, 1, 1}, {-1, 1, 1}}}};
  const auto height = [](const Vec2& p) {
    return std::min({glm::distance(p, {0, 0.3}) - 0.4,
                     (p.y + 0.5 - p.x * p.x * p.x / 2) / std::hypot(1, 1.5 * p.x * p.x), 1 - std::abs(p.x), 1 - p.y});
  };
  Random random(3);
  for (const int spans : {1, 4}) {
    const Model model = model_of({flat_face({Vec2(-1), Vec2(1)}, spans, {{cubic}, circle_loop({0, 0.3}, 0.4)})});
    for (const double zoom : {0.25, 1.0, 30.0, 1000.0, 1000.0, 1000.0, 1e4, 1e5, 1e6, 1e6}) {
      const double x = random.real(-0.9, 0.9);
      for (const Vec2& on_outline :
           {Vec2(x, x * x * x / 2 - 0.5), Vec2(0, 0.3) + 0.4 * Vec2(std::cos(4 * x), std::sin(4 * x))}) {
        const View view = plan_view(on_outline, 360 * zoom);
        const Image image = renderer.render(silhouette(model, view), 1);
        EXPECT_LE(worst_pixel(image, view, height), 0.3) << zoom;
        EXPECT_GT(count_pixels(image, is_empty), side * side / 10);
      }
    }
  }
}

TEST_F(Gpu, ATrimsOutlineIsAntiAliased) {
  constexpr double four_samples = 0.3;
  // A face of one span is drawn as a polygon, whose outline may be a quarter of the gap off.
  for (const auto& [spans, allowed] : {std::pair(2, four_samples), {1, four_samples + default_gap / 4}}) {
    const Model disc = model_of({flat_face({Vec2(-1), Vec2(1)}, spans, {circle_loop(Vec2(0), 0.8)})});
    const Image image = renderer.render(silhouette(disc, plan_view(Vec2(0), 100)), 4);
    EXPECT_GT(count_pixels(image, [](const Pixel& p) { return p.alpha > 0 && p.alpha < 255; }), 300);
    for (int k = 0; k < side * side; ++k) {
      const double depth_inside = 80 - glm::length(Vec2(k % side, k / side) + 0.5 - side / 2.0);
      ASSERT_NEAR(image.pixels[k].alpha / 255.0, std::clamp(0.5 + depth_inside, 0.0, 1.0), allowed) << spans;
    }
  }
}

TEST_F(Gpu, EveryModeLeavesHolesOpen) {
  const Model ring =
      model_of({flat_face({Vec2(-1), Vec2(1)}, 2, {circle_loop(Vec2(0), 0.9), circle_loop(Vec2(0), 0.5)})});
  for (const ModeInfo& mode : shading_modes()) {
    const Image image = renderer.render({.model = &ring,
                                         .view = plan_view(Vec2(0), 100),
                                         .shading = {.mode = mode.mode, .range = 1},
                                         .transparent = true},
                                        1);
    // The wireframe's lines are drawn on pixels whose middles are up to a pixel off them.
    EXPECT_NEAR(static_cast<double>(side * side - count_pixels(image, is_empty)), pi * (90 * 90 - 50 * 50), 60)
        << mode.name;
  }
}

TEST_F(Gpu, NoInsideShowsBetweenFacesAtAnyZoom) {
  for (const Model& model : {sample("flange"), leaky_can(0), leaky_can(0.002), leaky_can(-0.002)}) {
    const Camera opening = opening_camera(model, 1.5);
    for (const double zoom : {1, 100, 1000}) {
      for (std::size_t choice = 0; choice < 4; ++choice) {
        const View view(
            close_up_of_edge(model, orbited(opening, model.up(), static_cast<double>(choice), 0), zoom, choice).value(),
            480, 320);
        EXPECT_EQ(count_inside_pixels(renderer, model, view), 0) << zoom << ' ' << choice;
      }
    }
  }
}

TEST_F(Gpu, SmallUsesThatShareAPlanShowNoInsideBetweenFaces) {
  Random random(8);
  std::vector<Mat4> turns(12);
  for (Mat4& turn : turns) turn = rotation(Vec3(0), random.point(), random.real(0, 6));
  for (const Model& part : {sample("flange"), leaky_can(0)}) {
    std::vector<Mat4> placements = turns;
    for (int k = 0; k < std::ssize(placements); ++k)
      placements[k] = translation(part.hull().diagonal() * Vec3(k % 4, k / 4, 0)) * placements[k];
    const Model model(uses_of(part.content(), "part", placements));
    for (const int height : {150, 300, 500})
      EXPECT_EQ(count_inside_pixels(renderer, model, opening_view(model, 1.5 * height, height)), 0) << height;
  }
}

// Rounding parts a polygon from a patch by a 256th of a pixel at most, so it takes many samples to find.
TEST_F(Gpu, PolygonsThatTakeThePatchesVerticesLeaveNoPinhole) {
  const Model flange = sample("flange");
  int pinholes = 0;
  for (int step = 0; step < 4; ++step) {
    const Camera camera = orbited(opening_camera(flange, 1), flange.up(), 0.4 * step, 0.5);
    Frame frame = silhouette(flange, View(camera, 1000, 1000));
    frame.lifetime = Lifetime::lasting;
    const Image image = renderer.render(frame, 64);
    for (int k = 0; k < 998 * 998; ++k) {
      const glm::ivec2 at(1 + k % 998, 1 + k / 998);
      if (image.at(at.x, at.y).alpha == 255) continue;
      int solid = 0;
      for (int n = 0; n < 9; ++n) solid += image.at(at.x + n % 3 - 1, at.y + n / 3 - 1).alpha == 255 ? 1 : 0;
      pinholes += solid == 8 ? 1 : 0;
    }
    EXPECT_LT(count_pixels(image, is_empty), 800'000);
  }
  EXPECT_EQ(pinholes, 0);
}

TEST_F(Gpu, TwoCurvedFacesThatShareASkirtLeaveNoCrack) {
  const auto height = [](double x, double y) { return 2 * x * (1 - x) + 0.4 * std::sin(7 * y); };
  const Nurbs whole{{clamped_knots(3, 4), clamped_knots(3, 4)}, height_net(3, Vec2(0), height).points};
  Nurbs disc = whole;
  disc.trim.loops = {circle_loop(Vec2(0.5), 0.3)};
  // With another knot, so that the triangles of the two differ.
  Nurbs rest = disc;
  rest.trim.loops.insert(rest.trim.loops.begin(), rectangle_loop({}));
  const Model model = model_of({disc, with_knot(rest, Direction::u, 0.37)});
  const Model uncut = model_of({whole});
  for (int step = 0; step < 8; ++step) {
    const View view(orbited({{1.5, 0.5, 2.5}, {0.5, 0.5, 0.3}, {0, 0, 1}}, UpAxis::z, 0.8 * step, 0), 400, 300);
    const Image image = renderer.render({.model = &model, .view = view, .gap = 2, .transparent = true}, 1);
    int cracks = 0;
    for (int k = 0; k < 400 * 300; ++k) {
      if (!is_empty(image.pixels[k])) continue;
      const auto hit = cast_ray(uncut, view.ray(Vec2(k % 400, k / 400) + 0.5));
      cracks += hit && glm::distance(hit->uv, Vec2(0.5)) < 0.4 ? 1 : 0;
    }
    EXPECT_EQ(cracks, 0) << step;
  }
}

TEST_F(Gpu, ALidThatOverhangsDoesNotShowItsBack) {
  const Model can = leaky_can(-0.002);
  const View from_below({{1.03, 0, 1.97}, {1, 0, 2}, {0, 0, 1}}, 480, 320);
  const Image image = renderer.render({&can, from_below, default_gap, {ShadingMode::orientation}}, 1);
  EXPECT_EQ(count_pixels(image, [](const Pixel& p) { return p.red > p.blue + 10; }), 0);
}

TEST_F(Gpu, TrimmedCloseUpsPassVerify) {
  const Model flange = sample("flange");
  for (std::size_t choice = 0; choice < 6; ++choice) {
    const View view(close_up_of_edge(flange, opening_camera(flange, 1.5), choice < 3 ? 30 : 1000, choice).value(), 240,
                    160);
    const Verdict verdict = verify(renderer, {&flange, view});
    EXPECT_TRUE(verdict.ok) << choice << ": " << verdict.missing_pixels << ' ' << verdict.stray_pixels << ' '
                            << verdict.open_edges << ' ' << verdict.max_gap_pixels;
  }
}

TEST_F(Gpu, AFilesOwnGapIsDrawnClosedAndReportedOnceItShows) {
  const Model can = leaky_can(0.002);
  renderer.render(silhouette(can, plan_view(Vec2(0), 90)), 1);
  EXPECT_EQ(renderer.stats().limit, GapLimit::none);
  const View view = plan_view({0.6, 0.8}, 10'000);
  const Image image = renderer.render(silhouette(can, view), 1);
  EXPECT_EQ(renderer.stats().limit, GapLimit::bridged);
  EXPECT_LE(worst_pixel(image, view, [](const Vec2& p) { return 1 - glm::length(p); }), default_gap);
}

TEST_F(Gpu, AnEdgeAtTwoSpeedsShowsNoBackground) {
  const Model model(read_scene(hard_input("seam-speeds.json")).scene);
  for (const double zoom : {1, 10, 1000}) {
    const Verdict verdict =
        verify(renderer, {&model, {close_up_of_edge(model, opening_camera(model, 1.5), zoom, 0).value(), 900, 600}});
    EXPECT_EQ(verdict.missing_pixels, 0);
    EXPECT_TRUE(verdict.ok);
  }
}

TEST_F(Gpu, FaceEdgesAreLinesOfOnePixelAlongTheTrimsThatASectionCuts) {
  const Model ring =
      model_of({flat_face({Vec2(-1), Vec2(1)}, 3, {circle_loop(Vec2(0), 0.9), circle_loop(Vec2(0), 0.5)})});
  const View view = plan_view(Vec2(0), 100);
  // In whole pixels: on a white face and against white, a line's darkness is its coverage.
  const auto ink_with = [&](const std::optional<Plane>& section) {
    Frame frame = silhouette(ring, view);
    frame.shading.section = section;
    const Sketch sketch{.face_edge_width = 1};
    frame.sketch = &sketch;
    const Image image = renderer.render(frame, 1);
    double ink = 0;
    for (int k = 0; k < side * side; ++k) {
      const double darkness = (255.0 - image.pixels[k].red) / (255 - edge_color.red) * image.pixels[k].alpha / 255;
      const double radius = glm::length(Vec2(k % side, k / side) + 0.5 - side / 2.0);
      if (darkness > 0) {
        EXPECT_NEAR(std::abs(radius - 70), 20, 1.25);  // a soft pixel, around steps that are a quarter off
      }
      ink += darkness;
    }
    return ink;
  };
  // The round ends of two steps overlap by up to a pixel, and steps here are about eight pixels long.
  EXPECT_NEAR(ink_with({}) / (280 * pi), 1.06, 0.06);
  EXPECT_NEAR(ink_with(Plane{{1, 0, 0}, 0}) / (140 * pi), 1.06, 0.06);
}

TEST_F(Gpu, SkirtsLastWhileTheCameraMovesAndStillCloseEveryEdge) {
  const Model model = sample("flange");
  Camera camera = opening_camera(model, 1.5);
  int kept = 0;
  for (int step = 0; step < 12; ++step) {
    camera = zoomed(orbited(camera, model.up(), 0.04, 0), camera.target, 0.99);
    EXPECT_EQ(count_inside_pixels(renderer, model, View(camera, 360, 240), Lifetime::lasting), 0) << step;
    kept += renderer.stats().uploaded_bytes < 10'000 ? 1 : 0;  // the pieces alone
  }
  EXPECT_THAT(kept, testing::AllOf(testing::Ge(5), testing::Le(10)));
  // Turns this large end the steps in every frame.
  for (int step = 0; step < 12; ++step) {
    camera = zoomed(orbited(camera, model.up(), 0.3, 0), camera.target, 0.97);
    EXPECT_EQ(count_inside_pixels(renderer, model, View(camera, 360, 240), Lifetime::lasting), 0) << step;
  }
}

TEST(Overlays, StayOnWhatTrimmingLeaves) {
  const Model ring =
      model_of({flat_face({Vec2(-1), Vec2(1)}, 3, {circle_loop(Vec2(0), 0.9), circle_loop(Vec2(0), 0.5)})});
  const auto length_of = [&](const Overlays& overlays, const std::optional<Plane>& section = {}) {
    double length = 0;
    for (const Sketch::Line& line :
         sketch_overlays({.model = &ring, .view = plan_view(Vec2(0), 100), .shading = {.section = section}}, overlays)
             .lines) {
      EXPECT_NEAR(glm::length(Vec2(line.from)), 0.7, 0.21);
      length += glm::distance(line.from, line.to);
    }
    return length;
  };
  const auto chord = [](double x) { return 2 * (std::sqrt(0.81 - x * x) - std::sqrt(std::max(0.0, 0.25 - x * x))); };

  EXPECT_NEAR(length_of({.knot_lines = true}), 4 * chord(1.0 / 3), 1e-6);
  EXPECT_NEAR(length_of({.iso_lines = 1}), 2 * chord(0) + 4 * chord(2.0 / 3), 1e-6);
  EXPECT_NEAR(length_of({}, Plane{{1, 0, 0}, 0.1}), chord(0.1), 0.04);
  EXPECT_GT(length_of({.boundaries = true, .normals = true}), 0);
}

}  // namespace
}  // namespace patchlab
