#include <rapidcheck.h>

#include "patchlab/geometry/batch.h"
#include "patchlab/geometry/bounds.h"
#include "patchlab/geometry/construct/morph.h"
#include "patchlab/geometry/construct/triangle.h"
#include "patchlab/geometry/query/hull.h"
#include "patchlab/geometry/query/intersect.h"
#include "support/shapes.h"

namespace patchlab {
namespace {

void for_any_patch(const std::function<void(const Patch&, const Vec2&, Random&)>& property) {
  EXPECT_TRUE(rc::check([&](std::uint64_t seed, bool rational) {
    Random random(seed);
    const int degree_u = *rc::gen::inRange(1, 8);
    const Patch patch = to_patch(random.sheet(degree_u, *rc::gen::inRange(1, 8), rational));
    property(patch, random.uv(), random);
  }));
}

TEST(Patches, EitherOrderOfEvaluationMatchesTheDefinition) {
  for_any_patch([](const Patch& patch, const Vec2& uv, Random&) {
    const Vec3 expected = by_definition(patch, uv);
    RC_ASSERT(near(evaluate(patch, uv), expected));
    RC_ASSERT(near(evaluate(section(patch, Direction::u, uv.y), uv.x), expected));
    RC_ASSERT(near(evaluate(section(patch, Direction::v, uv.x), uv.y), expected));
    for (const Side side : all_sides)
      RC_ASSERT(near(evaluate(boundary(patch, side), uv.x), by_definition(patch, on_side(side, uv.x))));
  });
}

TEST(Patches, DerivativesMatchFiniteDifferences) {
  for_any_patch([](const Patch& patch, const Vec2& uv, Random&) {
    constexpr double h = 1e-4;
    const auto at = [&](int i, int j) { return by_definition(patch, uv + h * Vec2(i, j)); };
    const SurfaceJet jet = derivatives(patch, uv);
    RC_ASSERT(near(jet.du, (at(1, 0) - at(-1, 0)) / (2 * h), 1e-4));
    RC_ASSERT(near(jet.dv, (at(0, 1) - at(0, -1)) / (2 * h), 1e-4));
    RC_ASSERT(near(jet.duu, (at(1, 0) + at(-1, 0) - 2.0 * at(0, 0)) / (h * h), 5e-3));
    RC_ASSERT(near(jet.dvv, (at(0, 1) + at(0, -1) - 2.0 * at(0, 0)) / (h * h), 5e-3));
    RC_ASSERT(near(jet.duv, (at(1, 1) + at(-1, -1) - at(1, -1) - at(-1, 1)) / (4 * h * h), 5e-3));
    const Vec3 most = second_derivative_bounds(patch) + 1e-9;
    RC_ASSERT(glm::length(jet.duu) <= most.x && glm::length(jet.duv) <= most.y && glm::length(jet.dvv) <= most.z);
  });
}

TEST(Patches, TheCrossBoundaryDerivativeComesFromTheTwoOuterRows) {
  const Patch patch = to_patch(Random(1).sheet(3, 4, false));
  Bezier difference;
  for (int i = 0; i <= 3; ++i) difference.points.emplace_back(4.0 * Vec3(patch.at(i, 1) - patch.at(i, 0)), 1);
  EXPECT_TRUE(near(derivatives(patch, {0.3, 0}).dv, by_definition(difference, 0.3)));
}

TEST(Patches, SplittingRaisingAndMorphingAreExact) {
  for_any_patch([](const Patch& patch, const Vec2& uv, Random& random) {
    const Rect part{random.uv(), random.uv()};
    RC_ASSERT(near(evaluate(subpatch(patch, part), uv), by_definition(patch, part.at(uv)), 1e-11));
    RC_ASSERT(
        near(evaluate(split(patch, Direction::v, 0.3).second, uv), by_definition(patch, {uv.x, 0.3 + 0.7 * uv.y})));
    RC_ASSERT(near(by_definition(elevated(patch, 9, 8), uv), by_definition(patch, uv)));
    const Patch second = to_patch(random.sheet(2, 5, false));
    RC_ASSERT(near(evaluate(morph(patch, second, 1), uv), by_definition(second, uv)));
    if (is_polynomial(patch.points))
      RC_ASSERT(
          near(evaluate(morph(patch, second, 0.5), uv), (by_definition(patch, uv) + by_definition(second, uv)) / 2.0));
  });
}

TEST(Patches, BatchEvaluationEqualsTheReference) {
  for_any_patch([](const Patch& patch, const Vec2& uv, Random&) {
    BatchEvaluator batch({0, uv.x, 1}, {uv.y, 1});
    batch.evaluate(patch);
    RC_ASSERT(near(batch.position(1), evaluate(patch, uv)));
    RC_ASSERT(near(batch.normal(1), normal(patch, uv)));
    RC_ASSERT(near(batch.normal(3), normal(patch, {0, 1})));
  });
}

TEST(Patches, ARayHitsWhereItWasAimed) {
  for_any_patch([](const Patch& patch, const Vec2& uv, Random&) {
    const Vec3 target = by_definition(patch, uv);
    const std::optional<PatchHit> hit = intersect(patch, {target + 1e-2 * normal(patch, uv), -normal(patch, uv)});
    RC_ASSERT(hit.has_value());
    RC_ASSERT(near(hit->uv, uv, 1e-7));
  });
}

TEST(ConvexHull, HoldsPatchesAndCurves) {
  for_any_patch([](const Patch& patch, const Vec2& uv, Random& random) {
    for (const Patch& shape : {patch, as_patch(random.curve(random.integer(3, 12), true))}) {
      std::vector<Vec3> points;
      points.reserve(shape.points.size());
      for (const Vec4& p : shape.points) points.push_back(cartesian(p));
      const ConvexHull hull = convex_hull(points);
      RC_ASSERT(hull.triangles.size() >= 4U);
      for (const auto& [a, b, c] : hull.triangles) {
        RC_ASSERT(glm::dot(glm::cross(points[b] - points[a], points[c] - points[a]),
                           by_definition(shape, uv) - points[a]) <= 1e-12);
      }
    }
  });
}

TEST(ConvexHull, OfACubeASquareALineAndAPoint) {
  std::vector<Vec3> points{Vec3(0.5)};
  for (int c = 0; c < 8; ++c) points.push_back(Box{Vec3(0), Vec3(1)}.corner(c));
  EXPECT_EQ(convex_hull(points).edges.size(), 12);
  EXPECT_EQ(convex_hull(std::vector<Vec3>{{0, 0, 1}, {2, 0, 1}, {1, 1, 1}, {2, 2, 1}, {0, 2, 1}}).edges.size(), 4);
  EXPECT_THAT(convex_hull(std::vector{Vec3(1), Vec3(0), Vec3(3)}).edges,
              testing::ElementsAre(testing::UnorderedElementsAre(1, 2)));
  EXPECT_TRUE(convex_hull(std::vector{Vec3(1), Vec3(1)}).edges.empty());
}

TEST(Triangles, LowerExactly) {
  const std::vector<Vec4> p = Random(2).curve(5, true).points;  // rows of 3, 2 and 1
  const Vec3 b(0.7 * 0.4, 0.3 * 0.4, 0.6);
  const Vec4 expected = b.x * b.x * p[0] + 2 * b.x * b.y * p[1] + b.y * b.y * p[2] + 2 * b.x * b.z * p[3] +
                        2 * b.y * b.z * p[4] + b.z * b.z * p[5];
  EXPECT_TRUE(near(evaluate(from_triangle(2, p), {0.3, 0.6}), cartesian(expected)));
}

TEST(Denominator, VanishesOnlyWhenItReachesZero) {
  const auto with_middle_weight = [](double w) { return Patch{2, 0, {{0, 0, 0, 1}, {1, 1, 0, w}, {2, 0, 0, 1}}}; };
  EXPECT_FALSE(denominator_vanishes(with_middle_weight(0)));
  EXPECT_FALSE(denominator_vanishes(with_middle_weight(-0.99)));
  EXPECT_TRUE(denominator_vanishes(with_middle_weight(-1)));
  EXPECT_TRUE(denominator_vanishes(with_middle_weight(-3)));
}

TEST(Denominator, AZeroWeightAnywhereButOnACornerLeavesThePatchBounded) {
  for (const int index : {1, 4, 5, 7, 14}) {
    Net net = Random(index).sheet(3, 3, true);
    net.points[index].weight = 0;
    EXPECT_FALSE(denominator_vanishes(to_patch(net)));
    EXPECT_TRUE(hull_box(to_patch(net)).contains(by_definition(to_patch(net), {0.1, 0.4})));
  }
}

TEST(Revolution, EveryPointIsTheProfileTurnedAboutTheAxis) {
  EXPECT_TRUE(rc::check([](std::uint64_t seed) {
    Random random(seed);
    const Bezier profile = random.curve(random.integer(1, 5), true);
    const Axis axis{random.point(), random.point()};
    const double degrees = random.real(-360, 360);
    const std::vector<Patch> turn = revolve(profile, axis, degrees);
    const Vec3 k = glm::normalize(axis.direction);
    const Vec2 uv = random.uv();
    const Vec3 p = by_definition(profile, uv.x) - axis.origin;
    const Vec3 inside = by_definition(turn[0], uv) - axis.origin;
    RC_ASSERT(near(Vec2(glm::length(inside), glm::dot(inside, k)), Vec2(glm::length(p), glm::dot(p, k))));
    const double angle = to_radians(degrees);  // Rodrigues' formula
    const Vec3 turned =
        p * std::cos(angle) + glm::cross(k, p) * std::sin(angle) + k * glm::dot(k, p) * (1 - std::cos(angle));
    RC_ASSERT(near(by_definition(turn.back(), {uv.x, 1}), axis.origin + turned));
  }));
}

TEST(Revolution, TheHalfRevolutionSampleIsThePatchOfDegreeThreeByTwo) {
  Patch patch{3, 2, std::vector<Vec4>(12)};
  for (int i = 0; const auto& [r, y] : {std::pair(2.0, 1.0), {1.5, 0.5}, {3, 0}, {2, -1}}) {
    patch.at(i, 0) = {-r, y, 0, 1};
    patch.at(i, 1) = {0, 0, r, 0};
    patch.at(i++, 2) = {r, y, 0, 1};
  }
  const Shape shape = sample("half-revolution").scene().objects[0].shape;
  const auto radius_and_height = [](const Vec3& p) { return Vec2(std::hypot(p.x, p.z), p.y); };
  for (const double v : {0.0, 0.2, 0.5, 1.0}) {
    EXPECT_TRUE(near(radius_and_height(evaluate(patch, {0.5, v})), Vec2(2.1875, 0.1875)));
    EXPECT_TRUE(near(radius_and_height(evaluate_surface(shape, {0.3, v}).position),
                     radius_and_height(evaluate(patch, {0.3, v}))));
  }
  for (const double v : {0.0, 0.5, 1.0})
    EXPECT_TRUE(near(evaluate_surface(shape, {0.3, v}).position, evaluate(patch, {0.3, v})));
}

TEST(Revolution, RefusesAnAxisWithoutLength) {
  EXPECT_THAT(refusal([] { revolve(Random(1).curve(2, false), {Vec3(0), Vec3(0)}, 90); }), testing::HasSubstr("axis"));
}

TEST(Curvature, OfTheSphereIsOnePolesIncluded) {
  const Shape sphere = sample("sphere").scene().objects[0].shape;
  for (const Vec2& uv : {Vec2(0, 0), Vec2(0, 0.4), Vec2(1, 0.9), Vec2(1e-7, 0.3), Vec2(0.5, 0.5), Vec2(0.31, 0.77)}) {
    const SurfacePoint point = evaluate_surface(sphere, uv);
    EXPECT_TRUE(near(point.normal, point.position, 1e-7));
    EXPECT_NEAR(point.curvature.gaussian, 1, 1e-6);
    EXPECT_NEAR(point.curvature.mean, 1, 1e-6);
  }
}

TEST(Curvature, OfTheTorusCylinderAndCone) {
  const SurfacePoint equator = evaluate_surface(sample("torus").scene().objects[0].shape, {0.25, 0.1});
  EXPECT_NEAR(equator.curvature.gaussian, 1 / (0.5 * 2.5), 1e-12);
  for (const double top_radius : {2.0, 0.0}) {
    const Revolution wall{{.points = {{{top_radius, 3, 0}}, {{2, 0, 0}}}}};
    EXPECT_NEAR(evaluate_surface(wall, {0.4, 0.3}).curvature.gaussian, 0, 1e-14);
  }
  const Revolution cone{{.points = {{{0, 1, 0}}, {{1, 0, 0}}}}};
  EXPECT_TRUE(near(evaluate_surface(cone, {0, 0}).normal, glm::normalize(Vec3(1, 1, 0)), 1e-7));
}

}  // namespace
}  // namespace patchlab
