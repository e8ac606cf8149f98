// Frames of a moving camera, which reuse what earlier ones planned and uploaded.
#include <numeric>

#include "patchlab/geometry/transform.h"
#include "patchlab/gl/timer.h"
#include "patchlab/model/analysis/raycast.h"
#include "patchlab/render/canvas.h"
#include "patchlab/render/overlays/overlays.h"
#include "support.h"

namespace patchlab {
namespace {

int differences(const std::vector<Pixel>& a, const std::vector<Pixel>& b) {
  return std::inner_product(a.begin(), a.end(), b.begin(), 0, std::plus<>(),
                            [](const Pixel& p, const Pixel& q) { return std::abs(p.red - q.red) > 16 ? 1 : 0; });
}

class Motion : public Gpu {
 protected:
  static Frame frame_of(const Model& model, const Camera& camera) {
    return {.model = &model, .view = View(camera, 180, 120), .lifetime = Lifetime::lasting};
  }

  Verdict expect_sound(const Model& model, const Camera& camera, int step) {
    const Verdict verdict = verify(moving, frame_of(model, camera));
    EXPECT_TRUE(verdict.ok) << "step " << step << ": gap " << verdict.max_gap_pixels << ", " << verdict.open_edges
                            << " open edges, " << verdict.missing_pixels << " missing pixels";
    return verdict;
  }

  // Orbits, closes in, pans and backs out again. Returns how many of the steps kept some of the plan.
  int fly_around(const Model& model, int steps, double fov = 10) {
    Camera camera = opening_camera(model, 1.5);
    camera.fov_degrees = fov;  // a narrow one makes the few patches of a small model seem far off
    camera = framing(camera, outline_points(model), 1.5);
    const Vec3 spot = evaluate(model.patch(model.patch_count() / 2), Vec2(0.3));
    int kept = 0;
    for (int step = 0; step < steps; ++step) {
      camera = orbited(camera, model.up(), 0.03, step % 8 < 4 ? 0.02 : -0.02);
      if (step >= steps / 4) camera = zoomed(camera, spot, 3 * step < 2 * steps ? 0.93 : 1.12);
      if (step % 9 == 8) camera = panned(camera, 0.1 * camera.distance() * View(camera, 1, 1).right);
      moving.prepare(frame_of(model, camera));
      kept += 2 * moving.stats().planned_subpatches < moving.stats().pieces ? 1 : 0;
      expect_sound(model, camera, step);
    }
    return kept;
  }

  Renderer moving{{.page_texels = 2000, .planning = {.cluster_patches = 4, .exact_effort = 0}}};
};

TEST_F(Motion, EveryFrameKeepsTheGapAndShowsNoCrack) {
  EXPECT_GE(fly_around(Model(egg_crate(9)), 36, 50), 6);
  EXPECT_GE(fly_around(sample("teapot"), 24), 2);
}

TEST_F(Motion, NoProgramIsCompiledInTheMiddleOfAnOrbit) {
  const auto count_programs = [] {
    constexpr GLuint most_names = 1000;
    int count = 0;
    for (GLuint name = 1; name < most_names; ++name) count += glIsProgram(name);
    return count;
  };
  Canvas canvas;
  for (const Model& model : {sample("flange"), sample("teapot"), Model(egg_crate(9))}) {
    Camera whole = opening_camera(model, 1.5);
    int at_first = 0;
    for (const double distance : {1.0, 0.3, 0.1, 0.1, 0.1, 3.0, 10.0, 30.0}) {
      canvas.bind(180, 120, 4);
      moving.draw(frame_of(model, zoomed(whole, evaluate(model.patch(0), Vec2(0.5)), distance)));
      if (distance == 1) at_first = count_programs();
      whole = orbited(whole, model.up(), 0.8, 0.1);
    }
    EXPECT_EQ(count_programs(), at_first);
  }
}

TEST_F(Motion, NotchesOfTheWheelKeepTheGapWithRescaledPlans) {
  Random random(6);
  std::vector<Shape> sheets;
  for (int k = 0; k < 60; ++k) {
    Net net = random.sheet(random.integer(1, 3), random.integer(1, 3), k % 4 == 0);
    const Mat4 placing = translation(random.point(3)) * rotation(Vec3(0), random.point(), random.real(0, 6));
    for (ControlPoint& p : net.points) p = transformed(p, placing);
    sheets.emplace_back(net);
  }
  for (const Model& model : {Model(scene_of(sheets)), Model(egg_crate(9))}) {
    Camera camera = opening_camera(model, 1.5);
    camera.fov_degrees = 2;  // so that the patches are small for their distance
    camera = framing(camera, outline_points(model), 1.5);
    int rescaled = 0;
    for (const int notches : {-6, -5, -4, -3, -2, -1, 0, -1, -2, -3, -2, -1, 0, 1, 3, 5, 6, 4, 2, 0}) {
      const Camera now = zoomed(camera, camera.target, std::pow(0.85, notches));
      moving.prepare(frame_of(model, now));
      rescaled += 2 * moving.stats().planned_subpatches < model.patch_count() ? 1 : 0;
      expect_sound(model, now, notches);
    }
    EXPECT_GE(rescaled, 12);
  }
}

TEST_F(Motion, AlsoAcrossJunctionsRationalPatchesAndTrims) {
  Random random(5);
  EXPECT_GE(fly_around(Model(scrambled(subdivided(cushion(0.5), 30, random), random)), 24), 2);
  EXPECT_GE(fly_around(sample("flange"), 12), 1);
}

TEST_F(Motion, DistantPatchesTurnFromQuadsToGridsAndBack) {
  const Model model(egg_crate(8));
  const Camera opening = opening_camera(model, 1.5);
  std::vector<std::size_t> triangles;
  for (int step = 0; step <= 24; ++step) {
    const Camera camera = zoomed(opening, opening.target, 2 * std::pow(1.4, std::abs(step - 12)));
    triangles.push_back(expect_sound(model, camera, step).triangles);
  }
  EXPECT_EQ(triangles.front(), 2 * 64);
  EXPECT_GT(triangles[12], 8 * 64);
  EXPECT_EQ(triangles.back(), 2 * 64);
}

TEST_F(Motion, ASpikeThatGrowsSharesItsEdgesWithItsNeighbours) {
  Model model(egg_crate(8));
  const Camera camera = opening_camera(model, 1.5);
  for (int step = 0; step < 6; ++step) {
    std::vector<std::pair<Index, Item>> change{{27, model.object(27)}};
    change[0].second.shape.points()[6] = {model.object(27).shape.points()[6].position + Vec3(0, 0, 0.5),
                                          step < 5 ? std::pow(6.0, step) : 1};
    model.exchange(change);
    moving.prepare(frame_of(model, camera));
    EXPECT_LE(moving.stats().planned_subpatches, step == 0 ? 64 : 20);
    expect_sound(model, camera, step);
  }
}

TEST_F(Motion, EditingOneFaceUploadsOnlyWhatIsNearItAndLooksAsAFreshModelDoes) {
  InternalScene row;
  const Model flange = sample("flange");
  for (int k = 0; k < 30; ++k) {
    for (Item item : flange.content().objects) {
      for (ControlPoint& p : item.shape.points()) p.position += 100.0 * Vec3(k % 6, k % 5, 0);
      item.group = no_index;
      row.objects.push_back(std::move(item));
    }
  }
  Model model(row);
  Frame frame = frame_of(model, opening_camera(model, 1.5));
  frame.view = View(opening_camera(model, 1.5), 600, 400);
  const Sketch sketch = sketch_overlays(frame, {.face_edges = true});
  frame.sketch = &sketch;
  std::vector<std::pair<Index, Item>> change{{1, model.object(1)}};
  for (ControlPoint& p : change[0].second.shape.points()) p.position += Vec3(20, 20, 10);
  moving.prepare(frame);
  const std::size_t all = moving.stats().uploaded_bytes;
  model.exchange(change);
  moving.prepare(frame);
  EXPECT_LT(4 * moving.stats().uploaded_bytes, all);

  frame.lifetime = Lifetime::one_view;  // a cluster's margin goes by its number, which differs in a fresh renderer
  for (int time = 0; time < 2; ++time) {
    const Image before = moving.render(frame, 1);
    model.exchange(change);
    const Image edited = moving.render(frame, 1);
    EXPECT_GT(differences(edited.pixels, before.pixels), 20);
    EXPECT_LE(differences(edited.pixels, Renderer().render(frame, 1).pixels), 2);  // where two skirts tie in depth
  }
}

TEST_F(Motion, SelectingAndShadingPlanNothingAndUploadOnlyTheMarksThatChange) {
  for (const Model& model : {Model(egg_crate(20)), sample("flange")}) {
    Frame frame = frame_of(model, opening_camera(model, 1.5));
    const Image plain = moving.render(frame, 1);
    frame.shading.mode = ShadingMode::patches;
    EXPECT_FALSE(moving.render(frame, 1).pixels == plain.pixels);
    EXPECT_EQ(moving.stats().planned_subpatches + moving.stats().uploaded_bytes, 0);

    const SurfaceHit seen = cast_ray(model, frame.view.ray(frame.view.size / 2.0)).value();
    const Subset highlighted{.objects = {model.object_of(seen.patch)}};
    frame.shading.mode = ShadingMode::shaded;
    frame.highlighted = &highlighted;
    const Image outlined = moving.render(frame, 1);
    EXPECT_EQ(moving.stats().planned_subpatches, 0);
    EXPECT_EQ(moving.stats().uploaded_bytes, 16);  // one texel
    EXPECT_FALSE(outlined.pixels == plain.pixels);
    frame.highlighted = nullptr;
    EXPECT_TRUE(moving.render(frame, 1).pixels == plain.pixels);
  }
}

TEST_F(Motion, HidingAndColouringShowAtOnce) {
  Model model(egg_crate(2));
  const Frame frame = frame_of(model, opening_camera(model, 1.5));
  moving.render(frame, 1);
  std::vector<std::pair<Index, Item>> change{{0, model.object(0)}, {3, model.object(3)}};
  change[0].second.hidden = true;
  change[1].second.color = Color{255, 0, 0};
  model.exchange(change);
  Renderer fresh({.planning = {.cluster_patches = 4, .exact_effort = 0}});
  EXPECT_TRUE(moving.render(frame, 1).pixels == fresh.render(frame, 1).pixels);
}

TEST_F(Motion, ALimitIsNoLongerNamedOnceTheCameraHasBackedOff) {
  const Model step(scene_of({height_net(1, {-1, 0}, [](double, double) { return 0; }),
                             height_net(1, {0, 0}, [](double, double) { return 1e-5; })}));
  Frame frame = frame_of(step, {{0, -20, 6}, {0, 0.5, 0}, {0, 0, 1}, 8});
  frame.gap = 5e-4;
  moving.prepare(frame);
  EXPECT_EQ(moving.stats().limit, GapLimit::seam_mismatch);
  frame.view = frame_of(step, {{0, -2000, 600}, {0, 0.5, 0}, {0, 0, 1}, 8}).view;
  moving.prepare(frame);
  EXPECT_EQ(moving.stats().limit, GapLimit::none);
}

TEST_F(Motion, APlacedModelLooksLikeAMovedOne) {
  const Model model(egg_crate(3));
  const Mat4 placement = translation({0.3, 0, 0.5}) * rotation(Vec3(1.5), {1, 2, 3}, 0.4) * scaling(Vec3(1), Vec3(0.8));
  Scene scene = model.scene();
  for (Object& object : scene.objects) {
    for (ControlPoint& p : control_points(object.shape)) p = transformed(p, placement);
  }
  const Model moved(scene);
  const Camera camera = opening_camera(model, 1.5);
  const auto picture = [&](const Model& shown, const Mat4& matrix) {
    Frame frame{&shown, View(camera, 300, 200), 0.05, {.section = Plane{{1, 0, 0}, 2}}};
    const Sketch sketch = sketch_placed(frame, matrix, {.grid = true, .axes = true});
    frame.sketch = &sketch;
    return renderer.render(frame, 1).pixels;
  };
  const std::vector<Pixel> expected = picture(moved, Mat4(1));
  EXPECT_LT(differences(picture(model, placement), expected), 100);
  EXPECT_GT(differences(picture(model, Mat4(1)), expected), 2000);
}

TEST_F(Motion, ATimerGivesOneTimeForEachFrame) {
  const Model model = sample("teapot");
  Canvas canvas;
  canvas.bind(180, 120, 1);
  gl::Timer timer;
  for (int k = 0; k < 3; ++k) {
    timer.start();
    renderer.draw(frame_of(model, opening_camera(model, 1.5)));
    gl::Timer::stop();
  }
  EXPECT_THAT(timer.collect(0), testing::AllOf(testing::SizeIs(3), testing::Each(testing::Gt(0))));
  EXPECT_FALSE(timer.is_running());
}

TEST(Devices, ACardComesBeforeSoftwareUnlessSoftwareIsAskedFor) {
  const std::vector<std::string> devices{"EGL_MESA_device_software EGL_EXT_device_drm_render_node",
                                         "EGL_NV_device_cuda", "EGL_EXT_device_drm"};
  EXPECT_THAT(gl::device_order(devices, nullptr), testing::ElementsAre(1, 2, std::nullopt, 0));
  EXPECT_EQ(gl::device_order(devices, "1").front(), std::nullopt);
}

}  // namespace
}  // namespace patchlab
