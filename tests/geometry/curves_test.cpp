#include <rapidcheck.h>

#include <numeric>

#include "patchlab/geometry/construct/conic.h"
#include "patchlab/geometry/construct/joins.h"
#include "patchlab/geometry/construct/morph.h"
#include "patchlab/geometry/forms.h"
#include "patchlab/geometry/query/flatten.h"
#include "patchlab/geometry/transform.h"
#include "support/shapes.h"

namespace patchlab {
namespace {

Bezier plain(const std::vector<Vec2>& points) {
  Bezier curve;
  for (const Vec2& p : points) curve.points.emplace_back(p, 0, 1);
  return curve;
}

Bezier half_circle() { return {{{0, 1, 0, 1}, {1, 0, 0, 0}, {0, -1, 0, 1}}}; }

// Runs the property on curves of degree 1 to 12, polynomial and rational, with a parameter from 0 to 1.
void for_any_curve(const std::function<void(const Bezier&, double, Random&)>& property) {
  EXPECT_TRUE(rc::check([&](std::uint64_t seed, bool rational) {
    Random random(seed);
    property(random.curve(*rc::gen::inRange(1, 13), rational), *rc::gen::resize(100, rc::gen::inRange(0, 101)) / 100.0,
             random);
  }));
}

TEST(Evaluation, AllFiveFormsAgreeWithTheDefinition) {
  for_any_curve([](const Bezier& curve, double t, Random&) {
    const Vec3 expected = by_definition(curve, t);
    for (const Vec4& h : {de_casteljau(curve.points, t), bernstein_sum(curve.points, t), horner(curve.points, t),
                          ladder(curve.points, t).back()[0]}) {
      RC_ASSERT(near(cartesian(h), expected, 1e-13));
    }
    for (const Vec4& h : {PowerForm(curve.points).at(t), matrix_form(curve.points, t)})
      RC_ASSERT(near(cartesian(h), expected, 1e-8));
  });
}

TEST(Evaluation, TheBasisSumsToOneAndTheEndsAreTheEndPoints) {
  for_any_curve([](const Bezier& curve, double t, Random&) {
    for (const std::vector<double>& basis : {bernstein(curve.degree(), t), rational_basis(curve.points, t)}) {
      RC_ASSERT(std::abs(std::accumulate(basis.begin(), basis.end(), 0.0) - 1) < 1e-14);
    }
    RC_ASSERT(de_casteljau(curve.points, 0) == curve.points.front());
    RC_ASSERT(de_casteljau(curve.points, 1) == curve.points.back());
  });
}

TEST(Evaluation, ACubicAtOneHalfAndItsMatrix) {
  EXPECT_TRUE(near(evaluate(plain({{0, 0}, {1, 2}, {3, 2}, {4, 8}}), 0.5), Vec3(16, 20, 0) / 8.0));
  EXPECT_EQ(basis_matrix(3),
            (std::vector<std::vector<double>>{{1, 0, 0, 0}, {-3, 3, 0, 0}, {3, -6, 3, 0}, {-1, 3, -3, 1}}));
}

// The figures in docs/mathematics.md.
TEST(Evaluation, PowerAndMatrixFormsLoseDigitsWithDegreeAndHornerDoesNot) {
  const auto worst = [](int degree, auto form) {
    Random random(degree);
    double error = 0;
    for (int i = 0; i < 200; ++i) {
      const Bezier curve = random.curve(degree, false);
      const double t = random.real();
      error = std::max(error, glm::length(form(curve.points, t) - de_casteljau(curve.points, t)));
    }
    return error;
  };
  const auto power = [](std::span<const Vec4> points, double t) { return PowerForm(points).at(t); };
  EXPECT_LT(std::max(worst(10, power), worst(10, matrix_form)), 1e-11);
  EXPECT_LT(std::max(worst(20, power), worst(20, matrix_form)), 1e-6);
  EXPECT_GT(std::min(worst(30, power), worst(30, matrix_form)), 1e-5);
  EXPECT_GT(std::min(worst(40, power), worst(40, matrix_form)), 0.1);
  EXPECT_LT(worst(40, horner), 1e-13);
}

TEST(Derivative, MatchesFiniteDifferences) {
  for_any_curve([](const Bezier& curve, double t, Random&) {
    constexpr double h = 1e-5;
    const Jet<Vec3> jet = derivatives(curve, t);
    const Vec3 before = by_definition(curve, t - h);
    const Vec3 after = by_definition(curve, t + h);
    RC_ASSERT(near(jet.first, (after - before) / (2 * h), 1e-5 * (1 + glm::length(jet.first))));
    RC_ASSERT(near(jet.second, (after + before - 2.0 * by_definition(curve, t)) / (h * h),
                   1e-3 * (1 + glm::length(jet.second))));
  });
}

TEST(Derivative, TheHodographStartsAndEndsWithTheEndLegs) {
  const Bezier slope = hodograph(plain({{0, 0}, {1, 2}, {3, 2}, {4, 8}}));
  EXPECT_EQ(slope.points, (std::vector<Vec4>{{3, 6, 0, 0}, {6, 0, 0, 0}, {3, 18, 0, 0}}));
}

TEST(Split, TheHalvesAreReparametrisedAndTheirDerivativesScale) {
  for_any_curve([](const Bezier& curve, double t, Random& random) {
    const auto [left, right] = split(curve, t);
    const double s = random.real();
    RC_ASSERT(near(evaluate(left, s), by_definition(curve, t * s)));
    RC_ASSERT(near(evaluate(right, s), by_definition(curve, t + (1 - t) * s)));
    RC_ASSERT(near(derivatives(left, 1).first, t * derivatives(curve, t).first, 1e-10));
    RC_ASSERT(near(derivatives(right, 0).first, (1 - t) * derivatives(curve, t).first, 1e-10));
  });
}

TEST(Flattening, StaysWithinItsTolerance) {
  for_any_curve([](const Bezier& curve, double t, Random& random) {
    const double tolerance = std::pow(10, random.real(-4, -1));
    const std::vector<Vec3> corners = flatten(curve, tolerance);
    const Vec3 point = by_definition(curve, t);
    double distance = infinity;
    for (std::size_t i = 1; i < corners.size(); ++i)
      distance = std::min(distance, distance_to_segment(point, corners[i - 1], corners[i]));
    RC_ASSERT(distance <= tolerance);
  });
}

TEST(Flattening, IsNotFooledByAnSShapeAndLeavesALineWhole) {
  EXPECT_GT(flatten(plain({{0, 0}, {1, 1}, {2, -1}, {3, 0}}), 0.01).size(), 4);  // p0 - p1 - p2 + p3 is zero
  EXPECT_EQ(flatten(plain({{0, 0}, {1, 1}, {2, 2}, {3, 3}}), 1e-9).size(), 2);
  for (const Vec3& corner : flatten(half_circle(), 1e-3)) EXPECT_NEAR(glm::length(corner), 1, 1e-14);
}

TEST(Elevation, KeepsTheShape) {
  for_any_curve([](const Bezier& curve, double t, Random& random) {
    const int degree = curve.degree() + random.integer(1, 5);
    RC_ASSERT(elevated(curve, degree).degree() == degree);
    RC_ASSERT(near(by_definition(elevated(curve, degree), t), by_definition(curve, t)));
  });
}

TEST(Morph, BlendsPolynomialCurvesAndEndsAtItsInputs) {
  for_any_curve([](const Bezier& a, double t, Random& random) {
    const Bezier b = random.curve(random.integer(1, 9), false);
    RC_ASSERT(near(evaluate(morph(a, b, 0), t), by_definition(a, t)));
    RC_ASSERT(near(evaluate(morph(a, b, 1), t), by_definition(b, t)));
    if (is_polynomial(a.points))
      RC_ASSERT(near(evaluate(morph(a, b, 0.3), t), 0.7 * by_definition(a, t) + 0.3 * by_definition(b, t)));
  });
}

TEST(Morph, CutsChainsAtEachOthersJoints) {
  const std::vector two{plain({{0, 0}, {1, 0}}), plain({{1, 0}, {1, 1}})};
  const std::vector three{plain({{0, 2}, {3, 2}}), plain({{3, 2}, {3, 5}}), plain({{3, 5}, {0, 5}})};
  const std::vector<Bezier> blend = morph(two, three, 0.5);
  ASSERT_EQ(blend.size(), 4);  // joints at 1/3, 1/2 and 2/3
  EXPECT_TRUE(near(evaluate(blend[0], 1), (Vec3(2.0 / 3, 0, 0) + Vec3(3, 2, 0)) / 2.0));
  EXPECT_TRUE(near(evaluate(blend[1], 1), (Vec3(1, 0, 0) + Vec3(3, 3.5, 0)) / 2.0));
}

TEST(Joins, AreDetected) {
  const Bezier first = plain({{0, 0}, {1, 1}, {2, 1}});
  EXPECT_EQ(join_between(first, plain({{2, 1}, {3, 1}, {4, 0}})), Join::c1);
  EXPECT_EQ(join_between(first, plain({{2, 1}, {5, 1}, {6, 0}})), Join::g1);
  EXPECT_EQ(join_between(first, plain({{2, 1}, {1, 1}, {0, 3}})), Join::corner);
  EXPECT_EQ(join_between(first, plain({{2, 2}, {3, 2}})), std::nullopt);
}

TEST(Joins, AreEnforced) {
  for_any_curve([](const Bezier& before, double, Random& random) {
    const Bezier after = random.curve(random.integer(2, 6), true);
    const Jet<Vec3> end = derivatives(before, 1);
    const Jet<Vec3> c1 = derivatives(joined(before, after, Join::c1), 0);
    RC_ASSERT(near(c1.value, end.value));
    RC_ASSERT(near(c1.first, end.first, 1e-10));
    const double speed = glm::length(derivatives(after, 0).first);
    RC_ASSERT(near(derivatives(joined(before, after, Join::g1), 0).first, speed * glm::normalize(end.first), 1e-10));
  });
}

TEST(Rational, APointAtInfinityMakesHalfACircle) {
  for (const double t : {0.0, 0.1, 0.5, 0.83, 1.0}) {
    EXPECT_NEAR(glm::length(evaluate(half_circle(), t)), 1, 1e-15);
    EXPECT_NEAR(glm::length(curvature_vector(half_circle(), t)), 1, 1e-13);
  }
  const Bezier cubic = elevated(half_circle(), 3);
  const std::array<Vec4, 4> expected{{{0, 1, 0, 1}, {2, 1, 0, 1.0 / 3}, {2, -1, 0, 1.0 / 3}, {0, -1, 0, 1}}};
  for (int i = 0; i < 4; ++i) EXPECT_TRUE(near(Vec4(cartesian(cubic.points[i]), cubic.points[i].w), expected.at(i)));
}

TEST(Conics, TheWeightNamesThem) {
  const auto kind = [](double weight) { return classify_conic(conic({1, 0, 0}, {1, 1, 0}, {0, 1, 0}, weight)); };
  EXPECT_EQ(kind(0.5), ConicKind::ellipse);
  EXPECT_EQ(kind(std::sqrt(0.5)), ConicKind::circle);
  EXPECT_EQ(kind(1), ConicKind::parabola);
  EXPECT_EQ(kind(2), ConicKind::hyperbola);
  EXPECT_NEAR(circular_weight({1, 0, 0}, {1, 1, 0}, {0, 1, 0}), std::cos(pi / 4), 1e-15);
}

TEST(Conics, ArcsAreCircular) {
  const std::vector<Bezier> arcs = circular_arc({1, 2, 3}, {0, 0, 2}, {3, 2, 3}, 210);
  for (const Bezier& arc : arcs) EXPECT_NEAR(glm::distance(by_definition(arc, 0.37), Vec3(1, 2, 3)), 2, 1e-14);
  EXPECT_TRUE(near(evaluate(arcs.back(), 1), Vec3(1 - std::sqrt(3), 1, 3)));
}

TEST(Transformations, MappingThePointsMapsTheCurve) {
  for_any_curve([](const Bezier& curve, double t, Random& random) {
    Mat4 matrix(1);
    for (int c = 0; c < 4; ++c) matrix[c] += Vec4(random.point(), random.real(-0.2, 0.2));
    RC_ASSERT(
        near(evaluate(transformed(curve, matrix), t), cartesian(matrix * Vec4(by_definition(curve, t), 1)), 1e-10));
  });
  EXPECT_NEAR(glm::length(evaluate(transformed(half_circle(), scaling(Vec3(0), Vec3(2))), 0.3)), 2, 1e-15);
}

}  // namespace
}  // namespace patchlab
