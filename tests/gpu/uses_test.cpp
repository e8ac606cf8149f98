// Drawing the uses of parts.
#include "patchlab/scene/uses.h"

#include "patchlab/geometry/transform.h"
#include "patchlab/render/overlays/overlays.h"
#include "support.h"

namespace patchlab {
namespace {

class DrawnUses : public Gpu {
 protected:
  // Between the model and a copy of its part for each use, as a share of the pixels that either covers.
  double difference_from_copies(const Model& model, Frame frame) {
    const Model copies(flattened(model.content()));
    std::array<Image, 2> images;
    for (const Model* shown : {&model, &copies}) {
      const PartSeams seams(*shown, {});
      frame.model = shown;
      frame.seams = &seams;
      frame.transparent = true;
      images.at(shown == &model ? 0 : 1) = renderer.render(frame, 4);
    }
    constexpr int noticeable = 40;
    double covered = 0;
    double differing = 0;
    for (std::size_t k = 0; k < images[0].pixels.size(); ++k) {
      const Pixel& a = images[0].pixels[k];
      const Pixel& b = images[1].pixels[k];
      const glm::ivec4 step =
          glm::ivec4(a.red, a.green, a.blue, 0) * int{a.alpha} - glm::ivec4(b.red, b.green, b.blue, 0) * int{b.alpha};
      covered += a.alpha > 0 || b.alpha > 0 ? 1 : 0;
      differing += std::max({std::abs(step.x), std::abs(step.y), std::abs(step.z)}) > 255 * noticeable ? 1 : 0;
    }
    EXPECT_GT(covered, 1000);
    return differing / covered;
  }

  static Model flanges() { return Model(uses_of(sample("flange").content(), "flange", four_placements(100))); }
};

TEST_F(DrawnUses, MirroredAndScaledOnesPassVerifyFromAfarAndCloseUp) {
  for (const auto& [name, size] : {std::pair("flange", 100.0), {"teapot", 7.0}, {"conics", 10.0}}) {
    const Model model(uses_of(sample(name).content(), name, four_placements(size)));
    const Camera opening = opening_camera(model, 1.5);
    const Vec3 last = outline_points(model, {.uses = {3}}).front();
    // The first is drawn with shared plans, and the last with the use's own.
    for (const double factor : {1.0, 0.3, 0.01}) {
      for (const bool orthographic : {false, true}) {
        Camera camera = zoomed(opening, last, factor);
        camera.orthographic = orthographic;
        const Verdict verdict = verify(renderer, {&model, View(camera, 360, 240)});
        EXPECT_TRUE(verdict.ok) << name << " " << factor << ": gap " << verdict.max_gap_pixels << ", pixels "
                                << verdict.missing_pixels << " " << verdict.stray_pixels << ", edges "
                                << verdict.open_edges;
        EXPECT_GT(verdict.triangles + verdict.lines, 0);
      }
    }
  }
}

TEST_F(DrawnUses, ASharedPlanKeepsTheGapForUsesTurnedEveryWayUnderAWideLens) {
  Random random(5);
  std::vector<Mat4> placements(60);
  for (std::size_t k = 0; k < placements.size(); ++k) {
    placements[k] = translation(random.point(25)) * rotation(Vec3(0), random.point(), random.real(0, 6)) *
                    scaling(Vec3(0), random.real(0.5, 2) * Vec3(1, 1, k % 2 == 0 ? 1 : -1));
  }
  const Model model(uses_of(sample("torus").content(), "ring", placements));
  const Verdict verdict = verify(renderer, {&model, View({{0, 0, 36}, Vec3(0), {0, 1, 0}, 100}, 500, 400)});
  EXPECT_TRUE(verdict.ok) << verdict.max_gap_pixels;
  EXPECT_GT(verdict.max_gap_pixels, 0.1);
}

TEST_F(DrawnUses, LookAsCopiesOfThePartDoInEveryKindOfMode) {
  InternalScene scene = flanges().content();
  scene.uses[1].color = Color{200, 30, 30};
  scene.uses[0].hidden = true;
  const Model model(scene);
  using enum ShadingMode;
  for (const ShadingMode mode : {shaded, normals, orientation, zebra, mean, gaussian, draft}) {
    const Shading shading{.mode = mode,
                          .stripes = 3,
                          .range = mode == draft  ? 90
                                   : mode == mean ? 0.05
                                                  : 0.005,
                          .section = Plane{{0, 0, 1}, 20}};
    EXPECT_LT(difference_from_copies(model, {nullptr, opening_view(model, 600, 400), 0.2, shading}), 0.015)
        << info(mode).name;
  }
}

TEST_F(DrawnUses, APartIsUploadedOnceWhateverHappensToItsUses) {
  Model model = flanges();
  const Frame frame{.model = &model, .view = opening_view(model, 300, 200), .lifetime = Lifetime::lasting};
  Image last = renderer.render(frame, 1);
  EXPECT_EQ(renderer.stats().uploaded_subpatches, model.part(0).adjacency().subpatch_count());
  const auto after = [&](const std::function<void(Use&)>& change) {
    std::pair<Index, Use> entry(1, model.uses()[1]);
    change(entry.second);
    model.exchange_uses({&entry, 1});
    const Image before = std::exchange(last, renderer.render(frame, 1));
    EXPECT_FALSE(before.pixels == last.pixels);
    EXPECT_EQ(renderer.stats().uploaded_subpatches, 0);
    return renderer.stats().uploaded_bytes;
  };
  EXPECT_EQ(after([](Use& use) { use.color = Color{255, 0, 0}; }), 0);
  after([](Use& use) { use.placement = translation({-20, 5, 9}) * use.placement; });
  EXPECT_EQ(after([](Use& use) { use.hidden = true; }), 0);
}

TEST_F(DrawnUses, EdgesAreLeftOffThoseThatTheyWouldCover) {
  const Model model = flanges();
  const auto has_edges = [&](int pixels) {
    Frame frame{&model, opening_view(model, pixels, pixels)};
    const Image plain = renderer.render(frame, 1);
    const Sketch edges{.face_edge_width = 1};
    frame.sketch = &edges;
    return renderer.render(frame, 1).pixels != plain.pixels;
  };
  EXPECT_TRUE(has_edges(300));
  EXPECT_FALSE(has_edges(16));
}

TEST_F(DrawnUses, OnlyTheSelectedUseOrItsFaceIsOutlined) {
  const Model model = flanges();
  Frame frame{&model, View({{100, 100, -900}, {100, 100, 0}, {0, 1, 0}, 35, true}, 300, 300)};
  const Image plain = renderer.render(frame, 1);
  for (const Subset& chosen : {Subset{.uses = {2}}, Subset{.objects = {0}, .within = 2}}) {
    frame.highlighted = &chosen;
    const Image outlined = renderer.render(frame, 1);
    int changed = 0;
    for (int k = 0; k < 300 * 300; ++k) {
      if (outlined.pixels[k] == plain.pixels[k]) continue;
      ++changed;
      ASSERT_LT(glm::distance(Vec2(k % 300, k / 300), frame.view.project({0, 150, 0})), 45 * frame.view.focal + 3);
    }
    EXPECT_GT(changed, 100);
  }
}

}  // namespace

}  // namespace patchlab
