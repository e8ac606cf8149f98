// A loft is as smooth as its sections.
#include "patchlab/geometry/construct/conic.h"
#include "patchlab/io/read.h"
#include "solids.h"
#include "support/system.h"

namespace patchlab {
namespace {

Editor lofted_through(const std::vector<Geometry>& sections) {
  Editor editor = editing(model_of(sections));
  Recipe recipe{std::vector<Index>(sections.size()), Loft{}};
  std::iota(recipe.from.begin(), recipe.from.end(), 0);
  editor.apply("Loft", [&](const Model& model) { return appending_live(model, {recipe}); });
  for (std::size_t c = 0; c < sections.size(); ++c) {
    for (const double u : {0.0, 0.13, 0.31, 0.5, 0.77, 0.9}) {
      const auto [patch, uv] = editor.model().locate(
          static_cast<Index>(sections.size()), {u, static_cast<double>(c) / static_cast<double>(sections.size() - 1)});
      EXPECT_LT(distance_to_curve(by_definition(patch, uv), sections[c].segments()), 1e-5) << c;
    }
  }
  return editor;
}

// An arch over x at this z, with its points unevenly spaced.
std::vector<Vec3> arch_points(Random& random, int count, double z) {
  std::vector<Vec3> points;
  for (int k = 0; k < count; ++k) {
    const double turn = pi * (k + random.real(-0.4, 0.4)) / (count - 1);
    points.emplace_back(random.real(1.8, 2.2) * Vec2(std::cos(turn), std::sin(turn)), z);
  }
  return points;
}

// C2 in its own uneven knots.
Nurbs cubic_arch(Random& random, int count, double z, bool rational) {
  Nurbs curve{{clamped_knots(3, count), Knots{0, {0, 1}}}};
  for (int k = 4; k < count; ++k) curve.knots[0].knots[k] += random.real(-0.4, 0.4) / (count - 3);
  for (const Vec3& p : arch_points(random, count, z)) curve.points.push_back({p, rational ? random.real(0.7, 1.5) : 1});
  return curve;
}

TEST(Loft, OfSectionsWhoseSegmentsAreNotInProportionHasNoCreaseAndCanBeThickened) {
  Editor editor = editing(Model(read_scene(hard_input("loft-smooth.json")).scene));
  EXPECT_EQ(editor.model().patch_count(), 4);  // saved files keep their objects' numbers
  EXPECT_EQ(seam_counts(editor)[1], 0);
  const double area = measure(editor.model()).area;
  editor.apply("Thicken", [](const Model& model) { return thicken(model, std::vector<Index>{2}, 0.01, false); });
  EXPECT_NEAR(solid_volume(editor.model()), 0.01 * area, 0.01 * area / 100);
}

TEST(Loft, OfG1SectionsIsG1AndOfG2SectionsG2) {
  for (int seed = 0; seed < 8; ++seed) {
    Random random(seed);
    std::vector<Geometry> g1;
    std::vector<Geometry> g2;
    for (int c = 0; c < 2 + seed % 3; ++c) {
      g1.emplace_back(through(arch_points(random, random.integer(4, 6), 2.0 * c)));
      g2.emplace_back(cubic_arch(random, random.integer(5, 7), 2.0 * c, seed % 2 == 1));
    }
    EXPECT_EQ(seam_counts(lofted_through(g1))[1], 0) << seed;
    const std::array counts = seam_counts(lofted_through(g2));
    EXPECT_EQ(counts[1] + counts[2], 0) << seed;
    EXPECT_GT(counts[3], 0) << seed;
  }
}

TEST(Loft, FromACircleToAnotherLoopIsSmoothAllRoundAndCloses) {
  const Spline circle = chain_of(circular_arc(Vec3(0), {0, 0, 1}, {2, 0, 0}, 360), true);
  const Spline pebble = through({{3, 0, 2}, {1, 1, 2}, {-0.5, 2.5, 2}, {-2, 0, 2}, {0.5, -1.5, 2}}, true);
  Editor editor = lofted_through({circle, pebble, polyline({{0, 0, 5}, {0, 0, 5}})});
  EXPECT_EQ(seam_counts(editor)[1], 0);
  editor = lofted_through({circle, pebble});
  EXPECT_EQ(seam_counts(editor)[1], 0);
  apply_to_all(editor, cap_openings);
  EXPECT_GT(solid_volume(editor.model()), 0);
}

TEST(Loft, KeepsACornerAndRaisesItsDegreeOnlyIfItMust) {
  const auto section = [](double width, double z) {
    return with_sharp(through({{-width, 1, z}, {-0.8 * width, 0.3, z}, {0, 0, z}, {0.7, 0.2, z}, {1, 1, z}}), 2, true);
  };
  EXPECT_EQ(seam_counts(lofted_through({section(1, 0), section(3, 2)}))[1], 1);
  EXPECT_EQ(lofted_through({section(1, 0), section(1, 2)}).model().patch(0).degree_u, 3);
}

TEST(Loft, SaysSoIfItsSectionsAreOfTooHighADegreeToBeSmoothed) {
  const auto section = [](double width, double z) {
    std::vector<Bezier> parts = segments(through({{-width, 1, z}, {0, 0, z}, {1, 1, z}}));
    for (Bezier& part : parts) part = elevated(part, 14);
    return chain_of(parts);
  };
  EXPECT_THAT(lofted_through({section(1, 0), section(3, 2)}).take_note(), testing::HasSubstr("less smooth"));
}

}  // namespace
}  // namespace patchlab
