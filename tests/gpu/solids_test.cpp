// What is left out of solids and of flat faces, against rays; and faces that touch or lie close behind others.
#include <set>

#include "patchlab/geometry/transform.h"
#include "patchlab/model/analysis/raycast.h"
#include "patchlab/render/overlays/overlays.h"
#include "support.h"
#include "support/cad_cases.h"
#include "support/inside.h"

namespace patchlab {
namespace {

class Solids : public Gpu {
 protected:
  // Of six faces.
  static InternalScene block(const Box& box, const Color& color = {200, 200, 200}) {
    InternalScene scene;
    for (const Geometry& side : box_patches(box)) {
      const Nurbs face{{clamped_knots(1, 2), clamped_knots(1, 2)}, side.points(), {{rectangle_loop({})}}};
      scene.objects.push_back({.shape = face, .color = color});
    }
    return scene;
  }

  // The share of the model's pixels that show another surface than the first that a ray meets.
  double share_wrong(const Frame& frame) {
    constexpr double pixels_in_depth = 5;  // a back is drawn three behind its place
    const View& view = frame.view;
    const std::optional<Plane>& section = frame.shading.section;
    double covered = 0;
    double wrong = 0;
    renderer.render_depths(frame, [&](const Rect&, std::span<const double> depths) {
      const auto width = static_cast<std::size_t>(view.size.x);
      for (std::size_t k = 0; k < depths.size(); ++k) {
        const Ray ray = view.ray(Vec2(k % width, k / width) + 0.5);
        std::optional<SurfaceHit> hit = cast_ray(*frame.model, ray, view.ray_start());
        while (hit && section && section->height(hit->position) > 0)
          hit = cast_ray(*frame.model, ray, hit->distance + 1e-6);
        if (!hit) continue;
        ++covered;
        if (std::abs(depths[k] - view.depth(hit->position)) > pixels_in_depth * view.pixel_size(hit->position)) ++wrong;
      }
    });
    EXPECT_GT(covered, 300);
    return wrong / covered;
  }

  static constexpr double on_outlines = 0.03;  // at most, of a small picture's pixels
  const Box cube{Vec3(-1), Vec3(1)};
};

TEST_F(Solids, ShowWhatARayMeetsFromEverySide) {
  for (const char* name : {"cube.step", "voids.step", "touching-bodies.step", "tangent-hole.step", "mapped-mirror.step",
                           "sphere-flat.step", "faceted-brep.step", "shell-model.step", "torus-apple-half.step"}) {
    const Model model(read_internal(cad_case(name)).scene);
    for (const double turn : {0.0, 2.5}) {
      const Camera camera = orbited(opening_camera(model, 1.5), model.up(), turn, -0.4 * turn);
      EXPECT_LT(share_wrong({&model, View(camera, 120, 80)}), on_outlines) << name << ' ' << turn;
    }
  }
}

TEST_F(Solids, ThatTheFileTurnsInsideOutShowTheirOutside) {
  InternalScene scene = block(cube);
  for (Item& face : scene.objects) {
    for (ControlPoint& point : face.shape.points()) point.position.x *= -1;
  }
  const Model model(scene);
  EXPECT_LT(share_wrong({&model, opening_view(model, 120, 80)}), on_outlines);
}

TEST_F(Solids, ShowTheirBacksFromWithinThroughASectionAndThroughAHiddenFace) {
  const View above({{2, 3, 6}, Vec3(0), {0, 0, 1}}, 120, 80);
  for (const bool is_used : {false, true}) {
    const auto model_with = [&](const InternalScene& part) {
      return Model(is_used ? uses_of(part, "block", {Mat4(1), translation({3, 0, 0})}) : part);
    };
    const Model whole = model_with(block(cube));
    EXPECT_LT(share_wrong({&whole, View({{0.2, 0.3, 0.5}, Vec3(-1), {0, 0, 1}}, 120, 80)}), on_outlines);
    EXPECT_LT(share_wrong({&whole, above, default_gap, {.section = Plane{{0, 0, 1}, 0.5}}}), on_outlines);
    InternalScene lidless = block(cube);
    lidless.objects[1].hidden = true;
    const Model open = model_with(lidless);
    EXPECT_LT(share_wrong({&open, above}), on_outlines);
  }
}

TEST_F(Solids, ShowTheirBacksOnceAnEditHasOpenedThem) {
  Model model(block(cube));
  const Frame frame{
      .model = &model, .view = View({{2, 3, 6}, Vec3(0), {0, 0, 1}}, 120, 80), .lifetime = Lifetime::lasting};
  EXPECT_LT(share_wrong(frame), on_outlines);
  std::pair<Index, Item> lid(1, model.object(1));
  for (ControlPoint& point : lid.second.shape.points()) point.position.x -= 1.5;
  model.exchange({&lid, 1});
  EXPECT_LT(share_wrong(frame), on_outlines);
}

TEST_F(Solids, HundredsOfUsesThatAreMirroredOrNotShowWhatARayMeets) {
  Random random(2);
  std::vector<Mat4> placements(600);
  for (int k = 0; k < 600; ++k) {
    placements[k] = translation(4.0 * Vec3(k % 30, k / 30, 0)) * rotation(Vec3(0), random.point(), random.real(0, 6)) *
                    scaling(Vec3(0), Vec3(1, 1, k % 2 == 0 ? 1 : -1));
  }
  const Model model(uses_of(block(cube), "block", placements));
  EXPECT_LT(share_wrong({&model, View({{58, 38, 130}, {58, 38, 0}, {0, 1, 0}}, 600, 400)}), 0.005);
}

TEST_F(Solids, ABlockIsTwelveTrianglesAndNoPieces) {
  const Model model(block(cube));
  const Verdict verdict = verify(renderer, {&model, opening_view(model, 120, 80)});
  EXPECT_TRUE(verdict.ok);
  EXPECT_EQ(verdict.triangles, 12);
  renderer.prepare({&model, opening_view(model)});
  EXPECT_EQ(renderer.stats().pieces, 0);
}

TEST_F(Solids, ANarrowFaceThatWaversKeepsItsOwnNormals) {
  InternalScene scene = block({{-100, -100, -3}, {100, 100, -1}});
  const auto height = [](double x, double) { return 2e-4 * std::sin(2 * pi * x); };
  Nurbs narrow{
      {clamped_knots(3, 4), clamped_knots(3, 4)}, height_net(3, Vec2(0), height).points, {{rectangle_loop({})}}};
  for (ControlPoint& point : narrow.points) point.position.x *= 0.01;
  scene.objects.push_back({.shape = narrow});
  const Model model(scene);
  EXPECT_LE(verify(renderer, {&model, opening_view(model, 120, 80)}).max_normal_error_degrees, allowed_normal_degrees);
}

TEST_F(Solids, TheWallOfACanIsOneRowOfTriangles) {
  const Model can = leaky_can(0);
  int with_area = 0;
  const Verdict verdict =
      verify(renderer, {&can, opening_view(can, 300, 200)}, [&](Index, const std::array<DrawnVertex, 3>& corners) {
        const auto [low, high] = std::minmax({corners[0].position.z, corners[1].position.z, corners[2].position.z});
        if (high - low < 1e-3) return;
        ++with_area;
        EXPECT_NEAR(high - low, 2, 1e-5);
      });
  EXPECT_TRUE(verdict.ok);
  EXPECT_GT(with_area, 20);
}

TEST_F(Solids, OfPlanesAndCylindersKeepOnePlanForAnOrbitAndShowNoCrack) {
  const Model alone = sample("flange");
  const Model mirrored(uses_of(alone.content(), "flange", {translation({300, 0, 7}) * scaling(Vec3(0), {-3, 3, 3})}));
  for (const Model& model : {alone, mirrored}) {
    Camera camera = opening_camera(model, 1.5);
    // Returns how many patches it planned.
    const auto draw = [&](const Camera& next) {
      const Frame frame{.model = &model, .view = View(camera = next, 360, 240), .lifetime = Lifetime::lasting};
      renderer.prepare(frame);
      const std::size_t planned = renderer.stats().planned_subpatches;
      const Verdict verdict = verify(renderer, frame);
      EXPECT_TRUE(verdict.ok) << verdict.max_gap_pixels;
      EXPECT_EQ(count_inside_pixels(renderer, model, frame.view, Lifetime::lasting), 0);
      return planned;
    };
    for (const double notch : {2.5, 0.3}) {
      int plans = 0;
      for (int step = 0; step < 8; ++step) plans += draw(orbited(camera, model.up(), 0.8, step < 4 ? -0.3 : 0.3)) > 0;
      EXPECT_THAT(plans, testing::AllOf(testing::Ge(1), testing::Le(2)));
      EXPECT_GT(draw(zoomed(camera, camera.target, notch)), 0);
    }
  }
}

TEST_F(Solids, WhereTwoFacesCoincideOneOfThemShowsThroughoutAnOrbit) {
  // The tops overlap around the origin, as uses and as bodies of one part.
  const InternalScene red = block({{-3, -1, -1}, {1, 1, 0}}, {220, 20, 20});
  const InternalScene green = block({{-1.1, -2, -2}, {3, 1.3, 0}}, {20, 220, 20});
  for (const bool are_uses : {false, true}) {
    InternalScene scene = are_uses ? uses_of(red, "red", {Mat4(1)}) : red;
    append_scene(scene, are_uses ? uses_of(green, "green", {Mat4(1)}) : green);
    const Model model(scene);
    std::set<bool> is_red;
    for (int step = 0; step < 8; ++step) {
      const View view(orbited({{3, 4, 5}, Vec3(0), {0, 0, 1}}, UpAxis::z, 0.7 * step, 0), 150, 100);
      const Image image = renderer.render({&model, view}, 1);
      for (int k = 0; k < 81; ++k) {
        const glm::ivec2 at(view.project(0.2 * Vec3(k % 9 - 4, k / 9 - 4, 0)));
        is_red.insert(image.at(at.x, at.y).red > image.at(at.x, at.y).green);
      }
    }
    EXPECT_EQ(is_red.size(), 1) << are_uses;
  }
}

TEST_F(Solids, ThroughASectionTheOneBeneathShowsWhereTwoTouch) {
  InternalScene scene = uses_of(block({{-3, -3, -1}, {3, 3, 0}}, {20, 220, 20}), "plate", {Mat4(1)});
  append_scene(scene, uses_of(block({{-1.5, -1.5, 0}, {1.5, 1.5, 2}}, {220, 20, 20}), "block", {Mat4(1)}));
  const Model model(scene);
  for (int step = 0; step < 4; ++step) {
    const View view(orbited({{1, 2, 9}, Vec3(0), {0, 0, 1}}, UpAxis::z, 0.7 * step, 0), 150, 100);
    const Image image = renderer.render({&model, view, default_gap, {.section = Plane{{0, 0, 1}, 0.5}}}, 1);
    for (int k = 0; k < 81; ++k) {
      const glm::ivec2 at(view.project(0.2 * Vec3(k % 9 - 4, k / 9 - 4, 0)));
      ASSERT_GT(image.at(at.x, at.y).green, image.at(at.x, at.y).red);
    }
  }
}

TEST_F(Solids, NoEdgeShowsThroughAWallThatIsThreePixelsThick) {
  const View view({{2, 3, 9}, Vec3(0), {0, 1, 0}, 35, true}, 150, 100);
  InternalScene scene = block({{-9, -9, 0}, {9, 9, 3 * view.pixel_size(Vec3(0))}});
  append_scene(scene, block({{-1, -1, -1}, {1, 1, 0}}));
  const Model model(scene);
  const Sketch edges{.face_edge_width = 1};
  const Image plain = renderer.render({&model, view}, 4);
  const Image lined = renderer.render({.model = &model, .view = view, .sketch = &edges}, 4);
  int inked = 0;
  for (std::size_t k = 0; k < plain.pixels.size(); ++k) inked += lined.pixels[k] == plain.pixels[k] ? 0 : 1;
  EXPECT_LE(inked, 4);  // where the top's corners end faces that are seen nearly edge on; its sides are 130 pixels long
}

TEST_F(Solids, EveryEdgeThatARayReachesIsDrawn) {
  const Model model = sample("flange");
  const Sketch edges{.face_edge_width = 1.5};
  for (const double turn : {0.0, 1.0, 2.5}) {
    const View view(orbited(opening_camera(model, 1.5), model.up(), turn, -0.4 * turn), 600, 400);
    const Image plain = renderer.render({&model, view}, 4);
    const Image lined = renderer.render({.model = &model, .view = view, .sketch = &edges}, 4);
    double seen = 0;
    double missing = 0;
    for (const Edge& edge : model.sewing().edges()) {
      const Coedge& own = model.sewing().coedges()[edge.coedges[0]];
      if (!edge.is_shared() || model.sewing().coedges()[edge.coedges[1]].object == own.object) continue;
      for (int k = 1; k < 20; ++k) {
        const Vec3 point = own.at(own.between(edge.from.x, edge.to.x, k / 20.0)).position;
        const double distance = glm::distance(point, view.eye);
        if (cast_ray(model, {view.eye, (point - view.eye) / distance}, 0, distance * (1 - 1e-6))) continue;
        const glm::ivec2 at(view.project(point));
        ++seen;
        missing += lined.at(at.x, at.y) == plain.at(at.x, at.y) ? 1 : 0;
      }
    }
    EXPECT_GT(seen, 100);
    EXPECT_LT(missing / seen, 0.01) << turn;
  }
}

}  // namespace
}  // namespace patchlab
