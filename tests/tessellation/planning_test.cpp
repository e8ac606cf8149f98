// Planning a frame: its limits, its threads, and what it knows of the tessellator.
#include <map>
#include <numeric>

#include "patchlab/model/framing.h"
#include "patchlab/tessellation/foresight.h"
#include "patchlab/tessellation/margin.h"
#include "patchlab/tessellation/planner.h"
#include "support.h"

namespace patchlab {
namespace {

// A model with its records, which follow its edits.
class Planned {
 public:
  explicit Planned(Model shown, const PlanningLimits& limits = {}, RingSpans spans = spans_with())
      : model(std::move(shown)), planner_(std::move(spans), limits), space_{model.hull().centre()} {}

  const Planner::Outcome& plan(const View& view, Lifetime lifetime = Lifetime::lasting, double gap = default_gap) {
    if (std::exchange(revision_, model.revision()) != model.revision()) {
      std::vector<Texel> texels;
      records_.clear();
      for (Index subpatch = 0; subpatch < model.adjacency().subpatch_count(); ++subpatch)
        records_.push_back(encode_subpatch(model, subpatch, space_, texels));
    }
    return planner_.plan({model, records_, space_, view, gap, lifetime});
  }

  std::vector<Piece> pieces() const {
    std::vector<Piece> all;
    for (Index c = 0; c < planner_.clusters().size(); ++c)
      all.insert(all.end(), planner_.clusters()[c].pieces.begin(), planner_.clusters()[c].pieces.end());
    return all;
  }

  Model model;

 private:
  Planner planner_;
  ModelSpace space_;
  std::vector<SubpatchRecord> records_;
  std::uint64_t revision_ = 0;
};

Plan plan_for(const Model& model, const View& view, double gap, std::size_t threads = 0) {
  Planned planned(model, {.threads = threads});
  const GapLimit limit = planned.plan(view, Lifetime::one_view, gap).limit;
  return {planned.pieces(), {}, limit};
}

double triangles_of(const std::vector<Piece>& pieces) {
  return std::accumulate(pieces.begin(), pieces.end(), 0.0,
                         [](double sum, const Piece& p) { return sum + p.triangles(); });
}

constexpr PlanningLimits always_lasting{.cluster_patches = 16, .exact_effort = 0};

View turned(const Model& model, double degrees, double zoom = 1) {
  const Camera camera = orbited(opening_camera(model, 1.5), model.up(), to_radians(degrees), 0);
  return {zoomed(camera, camera.target, zoom), 1200, 800};
}

TEST(Planning, AnOrbitPlansASmallShareOfThePatchesAndEvenly) {
  Planned field(Model(egg_crate(40)), always_lasting);
  field.plan(turned(field.model, 0));
  std::vector<double> counts;
  for (int frame = 1; frame <= 90; ++frame)
    counts.push_back(static_cast<double>(field.plan(turned(field.model, 0.5 * frame)).planned_subpatches));
  const double mean = std::accumulate(counts.begin(), counts.end(), 0.0) / 90;
  EXPECT_THAT(mean, testing::AllOf(testing::Gt(0), testing::Lt(1600 / 10)));
  EXPECT_LE(*std::max_element(counts.begin(), counts.end()), 4 * mean);
}

TEST(Planning, LastingPlansHaveAtMostThreeTenthsMoreTrianglesWhileZoomingInAndOut) {
  Planned field(Model(egg_crate(30)), always_lasting);
  for (int frame = 0; frame <= 60; ++frame) {
    const View view = turned(field.model, 0.5 * frame, std::pow(0.97, 20 - std::abs(frame - 20)));
    field.plan(view);
    if (frame % 5 != 0) continue;
    EXPECT_LE(triangles_of(field.pieces()), 1.3 * triangles_of(plan_for(field.model, view, default_gap).pieces))
        << frame;
  }
}

TEST(Planning, ANotchOfTheWheelMeasuresFewPatchesAgain) {
  Planned field(Model(egg_crate(40)), always_lasting);
  field.plan(turned(field.model, 0, 1.3));
  for (const int notches : {1, 0, -1, -2, -1, 0, 1, 0, 1}) {
    const View view = turned(field.model, 0, 1.3 * std::pow(0.85, notches));
    EXPECT_LT(field.plan(view).planned_subpatches, 1600 / 4) << notches;
    EXPECT_LE(triangles_of(field.pieces()), 1.7 * triangles_of(plan_for(field.model, view, default_gap).pieces))
        << notches;
  }
}

// Through a lens so narrow that a zoom hardly turns the lines of sight.
View notched(const Model& model, int notches) {
  Camera camera = opening_camera(model, 1.5);
  camera.fov_degrees = 2;
  camera = framing(camera, outline_points(model), 1.5);
  return {zoomed(camera, camera.target, std::pow(0.85, notches)), 1200, 800};
}

TEST(Planning, WhatAZoomBringsBackIntoViewIsNotMeasuredAgainUnlessItWasEdited) {
  for (const bool is_edited : {false, true}) {
    Planned field(Model(egg_crate(80)), {.cluster_patches = 4, .exact_effort = 0});
    for (int notches = 0; notches <= 6; ++notches) field.plan(notched(field.model, notches));
    EXPECT_LT(field.pieces().size(), 6400 - 2000);
    std::pair<Index, Item> corner(0, field.model.object(0));
    corner.second.shape.points()[5].position.z += 3;
    if (is_edited) field.model.exchange({&corner, 1});
    std::size_t planned = 0;
    for (int notches = 5; notches >= 0; --notches)
      planned += field.plan(notched(field.model, notches)).planned_subpatches;
    EXPECT_LT(planned, 2000 / 4);
    const auto of_corner = [](std::vector<Piece> pieces) {
      std::erase_if(pieces, [](const Piece& piece) { return piece.subpatch != 0; });
      return triangles_of(pieces);
    };
    EXPECT_GE(of_corner(field.pieces()), of_corner(plan_for(field.model, notched(field.model, 0), default_gap).pieces));
  }
}

// A tessellator that fans out a side makes most unequal levels unfit, so raising them runs from patch to patch.
TEST(Planning, WholePiecesAgreeOnTheirSeamsAndKeepTheirRingsShort) {
  const RingSpans spans = spans_with(Side::v1);
  Planned field(Model(egg_crate(20)), always_lasting, spans);
  const EdgeTable& edges = field.model.adjacency().edges();
  for (const int notches : {0, 1, 2, 1, 0}) {
    field.plan(notched(field.model, notches));
    std::map<Index, int> levels;
    for (const Piece& piece : field.pieces()) {
      ASSERT_EQ(piece.depth[0] + piece.depth[1], 0);
      for (const Side side : all_sides) {
        const int outer = piece.outer[index_of(side)];
        const int d = index_of(along(side));
        ASSERT_EQ(levels.emplace(edges[PatchAdjacency::edge_id(piece.subpatch, side)].master, outer).first->second,
                  outer);
        const float longest =
            outer == piece.inner[d] ? 1.0F / static_cast<float>(outer) : spans.span(outer, piece.inner[d]);
        if ((piece.may_stagger >> index_of(side) & 1) == 0) {
          ASSERT_LE(longest, 1.001 * piece.step[d]);
        }
      }
    }
  }
}

TEST(Planning, AFastOrbitKeepsItsPlansForSeveralFrames) {
  Planned field(Model(egg_crate(40)), always_lasting);
  field.plan(turned(field.model, 0));
  std::size_t planned = 0;
  for (int frame = 1; frame <= 60; ++frame) planned += field.plan(turned(field.model, 1.2 * frame)).planned_subpatches;
  EXPECT_LT(planned / 60, 1600 / 10);
}

TEST(Planning, APlanForOneViewDoesNotDependOnEarlierOnes) {
  Planned field(Model(egg_crate(12)), always_lasting);
  for (const double degrees : {0, 3}) field.plan(turned(field.model, degrees));
  field.plan(turned(field.model, 3), Lifetime::one_view);
  Planned fresh(field.model, always_lasting);
  fresh.plan(turned(field.model, 3), Lifetime::one_view);
  EXPECT_TRUE(field.pieces() == fresh.pieces());
}

TEST(Planning, AnEditPlansOnlyTheClustersThatItTouches) {
  Planned field(Model(egg_crate(40)), always_lasting);
  const View view = turned(field.model, 0);
  field.plan(view);
  EXPECT_EQ(field.plan(view).planned_subpatches, 0);
  std::vector<std::pair<Index, Item>> change{{820, field.model.object(820)}};
  change[0].second.shape.points()[5].position.z += 3;
  field.model.exchange(change);
  const Planner::Outcome& outcome = field.plan(view);
  EXPECT_THAT(outcome.planned_subpatches,
              testing::AllOf(testing::Ge(1), testing::Le(3 * always_lasting.cluster_patches)));
  EXPECT_LE(outcome.changed.size(), 9);
}

TEST(Foresight, FollowsASteadyOrbitAndASteadyZoom) {
  const Model model(egg_crate(2));
  for (const auto& [degrees, zoom] : {std::pair(0.5, 1.0), {0.0, 0.98}}) {
    const auto view_at = [&, d = degrees, z = zoom](int frame) { return turned(model, d * frame, std::pow(z, frame)); };
    const View guess = *views_ahead(view_at(-1), std::make_shared<const View>(view_at(0))).back();
    EXPECT_TRUE(near(guess.eye, view_at(30).eye, 1e-9));
    EXPECT_TRUE(near(guess.right, view_at(30).right, 1e-9));
    EXPECT_TRUE(near(guess.up, view_at(30).up, 1e-9));
  }
}

TEST(Foresight, AJumpThatIsTakenForMotionAddsFewTriangles) {
  Planned field(Model(egg_crate(30)), always_lasting);
  for (const double degrees : {0, 15, 20, -10}) {
    const View view = turned(field.model, degrees);
    field.plan(view);
    EXPECT_LE(triangles_of(field.pieces()), 1.3 * triangles_of(plan_for(field.model, view, default_gap).pieces));
  }
}

TEST(Margin, TheGrowthIsTheLongestThatAnAllowedErrorLooks) {
  Random random(3);
  for (int trial = 0; trial < 100; ++trial) {
    const Camera camera{{0, -10, 3}, random.point(1), {0, 0, 1}, random.real(20, 80), trial % 4 == 0};
    const View before(camera, 800, 600);
    const View after(panned(orbited(camera, UpAxis::z, random.real(-0.3, 0.3), 0.1), random.point(1)), 800, 600);
    const Vec3 p = random.point(3);
    // By finite differences of the projection itself.
    double longest = 0;
    for (int k = 0; k < 3000; ++k) {
      const Vec3 error = 1e-6 * (random.point(1) + random.real(-3, 3) * before.ray(before.project(p)).direction);
      const double depth = lasting_depth_share * glm::dot(error, before.forward) / before.pixel_size(p);
      const double allowed = glm::length(Vec3(before.project(p + error) - before.project(p), depth));
      longest = std::max(longest, glm::distance(after.project(p + error), after.project(p)) / allowed);
    }
    EXPECT_THAT(error_growth(before, after, p) / longest, testing::AllOf(testing::Gt(0.9999), testing::Lt(1.01)));
  }
}

TEST(Margin, ABoxThatPassesHasNoPointPastTheLimitByMoreThanTheReserve) {
  Random random(4);
  int passed = 0;
  for (int trial = 0; trial < 4000; ++trial) {
    const Camera camera{{0, -10, 3}, random.point(4), {0, 0, 1}, 60};
    const View before(camera, 800, 600);
    const View after(
        panned(orbited(camera, UpAxis::z, random.real(-0.2, 0.2), random.real(-0.1, 0.1)), random.point(1)), 800, 600);
    const Vec3 centre = random.point(4);
    const Box box = Box{centre, centre}.grown(std::exp(random.real(-4, 0)));
    if (!grows_within(before, after, box, 1.15)) continue;
    ++passed;
    for (int k = 0; k < 20; ++k)
      ASSERT_LE(error_growth(before, after, centre + box.size() / 2.0 * random.point(1)), 1.15 * 1.005);
  }
  EXPECT_THAT(passed, testing::AllOf(testing::Gt(500), testing::Lt(3500)));
}

TEST(Planning, DoesNotDependOnTheNumberOfThreads) {
  const Model field(egg_crate(50));
  const Plan alone = plan_for(field, opening_view(field), default_gap, 1);
  ASSERT_GE(alone.pieces.size(), 2500);
  EXPECT_TRUE(plan_for(field, opening_view(field), default_gap, 4).pieces == alone.pieces);
}

TEST(Planning, NamesSeamsThatMissByMoreThanTheGap) {
  const Model step(scene_of({height_net(1, {-1, 0}, [](double, double) { return 0; }),
                             height_net(1, {0, 0}, [](double, double) { return 1e-5; })}));
  const auto limit_at = [&](double fov) {
    return plan_for(step, View({{0, -1, 0.3}, {0, 0, 0}, {0, 0, 1}, fov}, 640, 360), default_gap).limit;
  };
  EXPECT_EQ(limit_at(35), GapLimit::none);
  EXPECT_EQ(limit_at(0.2), GapLimit::seam_mismatch);  // where the step is a pixel high
}

TEST(Planning, NamesTheTriangleBudgetAndKeepsWithinIt) {
  const Model teapot = sample("teapot");
  const Plan plan = plan_for(teapot, opening_view(teapot, 16'384, 16'384), 1e-3);
  EXPECT_EQ(plan.limit, GapLimit::triangle_budget);
  EXPECT_THAT(triangles_of(plan.pieces), testing::AllOf(testing::Gt(1'000'000), testing::Le(64'000'000)));
}

TEST(RingSpans, ComeFromTheWorstOfAllFourSides) {
  EXPECT_LT(spans_with(std::nullopt).span(8, 10), 0.2);
  for (const Side side : all_sides) EXPECT_FLOAT_EQ(spans_with(side).span(8, 10), 0.9F);
}

TEST(RingSpans, AskOnlyForThePairsThatAreWantedAndDistrustABadAnswer) {
  std::size_t asked = 0;
  bool answers = true;
  const RingSpans spans = RingSpans::measured([&](std::span<const Piece> pieces) {
    asked += pieces.size();
    return answers ? tessellate_with_a_fan(pieces, std::nullopt) : std::vector<RingSpans::Vertex>();
  });
  EXPECT_LT(spans.span(8, 10), 0.2);
  EXPECT_LT(asked, 300);
  answers = false;
  EXPECT_LT(spans.span(8, 10), 0.2);
  EXPECT_EQ(spans.span(30, 20), 1);
  spans.measure_all();
  asked = 0;
  EXPECT_EQ(spans.span(50, 5), 1);
  EXPECT_EQ(asked, 0);
}

TEST(RingSpans, AreUnknownIfTheCaptureIsEmptyOrShort) {
  for (const std::size_t kept : {0, 300}) {
    const RingSpans spans = RingSpans::measured([=](std::span<const Piece> pieces) {
      std::vector<RingSpans::Vertex> vertices = tessellate_with_a_fan(pieces, std::nullopt);
      vertices.resize(std::min(kept, vertices.size()));
      return vertices;
    });
    EXPECT_FALSE(spans.are_known());
  }
}

}  // namespace
}  // namespace patchlab
