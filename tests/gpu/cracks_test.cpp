#include <map>

#include "patchlab/io/read.h"
#include "patchlab/model/analysis/raycast.h"
#include "patchlab/model/topology/topology.h"
#include "support.h"
#include "support/system.h"

namespace patchlab {
namespace {

class Cracks : public Gpu {
 protected:
  // Looks from inside at seams and corners, from a thousandth of a patch away to a sixth of one. A wide gap would make
  // any disagreement about levels a wide crack.
  std::size_t background_seen(const Model& model, Random& random, int views) {
    const std::vector<Seam> seams = find_seams(model, model.weld_tolerance());
    const std::vector<bool> flipped = flipped_outward(model, topology_of(model));
    std::size_t pixels = 0;
    for (int i = 0; i < views; ++i) {
      const EdgeSpan& span = seams[random.integer(0, static_cast<int>(seams.size()) - 1)].a;
      const Patch patch = model.patch(span.patch);
      const Vec2 uv = on_side(span.side, span.at(i % 3 == 0 ? random.real(0, 0.01) : random.real()));
      const Vec2 beside = glm::mix(uv, Vec2(0.5), 0.02);
      const double distance = model.tree().box(span.patch).diagonal() * std::pow(10, random.real(-3, -0.8));
      const Vec3 eye = evaluate(patch, beside) + (flipped[span.patch] ? distance : -distance) * normal(patch, beside);
      // Beside a sharp crease the eye can come out on the far side.
      bool inside = true;
      for (int k = 0; k < 40 && inside; ++k)
        inside = cast_ray(model, {eye, glm::normalize(random.point())}).has_value();
      if (!inside) continue;
      ++views_inside_;
      const View view({eye, evaluate(patch, uv), random.point(), random.real(20, 110)}, 256, 256);
      pixels += count_pixels(renderer.render(silhouette(model, view, i % 2 == 0 ? default_gap : 0.05), 1), is_empty);
      if (i % 4 == 0) pixels += count_pixels(renderer.render(silhouette(model, view, 3), 1), is_empty);
    }
    return pixels;
  }

  void TearDown() override {
    EXPECT_TRUE(IsSkipped() || views_inside_ > 20);
    Gpu::TearDown();
  }

  int views_inside_ = 0;
};

TEST_F(Cracks, NoneBetweenTurnedRaisedRationalAndCutNeighbours) {
  for (int seed = 0; seed < 25; ++seed) {
    Random random(seed);
    EXPECT_EQ(background_seen(Model(scrambled(cushion(0.2), random)), random, 12), 0) << seed;
  }
}

TEST_F(Cracks, NoneAtJunctionsWithinJunctions) {
  for (int seed = 0; seed < 20; ++seed) {
    Random random(seed);
    const std::vector<Net> nets = subdivided(cushion(0.2), 8, random);
    const Model model(seed % 2 == 0 ? scene_of({nets.begin(), nets.end()}) : scrambled(nets, random));
    EXPECT_EQ(background_seen(model, random, 12), 0) << seed;
  }
}

// A crack of a millionth of a pixel seldom shows, so this asks for more: the same bits on both sides of every edge.
TEST_F(Gpu, EveryEdgeOfATriangleIsAlsoAnothers) {
  using Point = std::array<double, 3>;
  for (int seed = 0; seed < 30; ++seed) {
    Random random(seed);
    const std::vector<Net> nets = subdivided(cushion(0.2), seed % 10, random);
    const Model model(seed % 2 == 0 ? scene_of({nets.begin(), nets.end()}) : scrambled(nets, random));
    std::map<std::pair<Point, Point>, int> uses;
    const View view({6.0 * glm::normalize(random.point()), Vec3(0), random.point(), 60, seed % 3 == 0}, 400, 400);
    renderer.capture({&model, view, seed % 5 == 0 ? 0.01 : default_gap},
                     [&](Index, const std::array<DrawnVertex, 3>& corners) {
                       for (int k = 0; k < 3; ++k) {
                         const Vec3& a = corners[k].position;
                         const Vec3& b = corners[(k + 1) % 3].position;
                         ++uses[std::minmax(Point{a.x, a.y, a.z}, Point{b.x, b.y, b.z})];
                       }
                     });
    EXPECT_GT(uses.size(), 100);
    EXPECT_EQ(std::count_if(uses.begin(), uses.end(), [](const auto& edge) { return edge.second != 2; }), 0) << seed;
  }
}

TEST_F(Cracks, NoneInRevolutionsOrAtTheirPoles) {
  Random random(1);
  for (const char* name : {"sphere", "torus"}) EXPECT_EQ(background_seen(sample(name), random, 40), 0) << name;
}

TEST_F(Cracks, NoneWhereSeamsMissInTheFifthDecimal) {
  Random random(2);
  Scene scene = scrambled(cushion(0.2), random);
  for (Object& object : scene.objects) {
    for (ControlPoint& p : control_points(object.shape)) p.position += random.point(5e-6);
  }
  EXPECT_EQ(background_seen(Model(scene), random, 60), 0);
}

TEST_F(Cracks, ARealOneIsSeen) {
  std::vector<Net> nets = cushion(0.2);
  for (ControlPoint& p : nets[0].points) p.position.x += 1e-3;
  Random random(3);
  EXPECT_GT(background_seen(Model(scene_of({nets.begin(), nets.end()})), random, 30), 0);
}

TEST_F(Cracks, NoneInTheClosedModelsOfTheCorpus) {
  if (corpus_files().empty()) GTEST_SKIP() << no_corpus;
  Random random(4);
  int closed = 0;
  for (const CorpusFile& file : corpus_files()) {
    const Model model(read_scene(file.path).scene);
    if (!topology_of(model).closed) continue;
    ++closed;
    EXPECT_EQ(background_seen(model, random, 16), 0) << file.path;
  }
  EXPECT_GE(closed, 4);
}

}  // namespace
}  // namespace patchlab
