#include "patchlab/tessellation/error_bound.h"

#include "patchlab/tessellation/plain_bound.h"
#include "support/shapes.h"

namespace patchlab {
namespace {

// A patch, and a triangle within a box of its parameters. As in every triangle that OpenGL's tessellator makes, one
// side runs along a parameter.
struct BoundTrial {
  Patch patch;
  Vec2 box;
  std::array<double, 6> shares{};  // where the box lies in the patch, and the corners in the box

  std::optional<Side> staggered;  // the triangle stands on this side instead, which has one segment fewer

  std::array<Vec2, 3> triangle() const {
    if (staggered) return staggered_triangle(*staggered);
    const Vec2 low = Vec2(shares[0], shares[1]) * (1.0 - box);
    const double base = std::round(shares[5]);
    return {low + box * Vec2(shares[2], base), low + box * Vec2(shares[3], base),
            low + box * Vec2(shares[4], 1 - base)};
  }

  std::array<Vec2, 3> staggered_triangle(Side side) const {
    const int d = index_of(along(side));
    const double base = 1 / (1 / box[d] - 1);
    const double start = base * std::round(shares[0] * (1 / box[d] - 2));
    Vec2 apex = on_side(side, start + glm::mix(base - box[d], box[d], shares[1]));
    apex[1 - d] += (is_far(side) ? -1 : 1) * std::min(box[1 - d], 0.5) * glm::mix(0.1, 1.0, shares[2]);
    return {on_side(side, start), on_side(side, start + base), apex};
  }

  // Measured, on a grid of points in the triangle.
  double distance() const {
    const auto [a, b, c] = triangle();
    const std::array corners{evaluate(patch, a), evaluate(patch, b), evaluate(patch, c)};
    double largest = 0;
    for (int i = 0; i <= 6; ++i) {
      for (int j = 0; i + j <= 6; ++j) {
        const Vec3 w = Vec3(i, j, 6 - i - j) / 6.0;
        const Vec3 drawn = w.x * corners[0] + w.y * corners[1] + w.z * corners[2];
        largest = std::max(largest, glm::distance(drawn, evaluate(patch, w.x * a + w.y * b + w.z * c)));
      }
    }
    return largest;
  }

  double bound() const {
    View parallel({.orthographic = true}, 1, 1);
    parallel.focal = 1;
    ErrorBound errors;
    errors.measure(patch, parallel, 1, true, Lifetime::any_direction);
    const float in_box = errors.error(static_cast<float>(box.x), static_cast<float>(box.y));
    const glm::ivec2 segments = glm::round(1.0 / box);
    return staggered ? std::max(in_box, errors.staggered_errors(segments.x, segments.y)[index_of(*staggered)]) : in_box;
  }
};

// Random patches come nowhere near the bound, so this climbs towards the worst one.
double worst_share_of_bound(BoundTrial trial, Random& random) {
  double worst = 0;
  for (int step = 0; step < 3000; ++step) {
    BoundTrial next = trial;
    const double reach = std::pow(10, random.real(-2.5, 0));
    for (Vec4& p : next.patch.points) p.z += random.integer(0, 3) == 0 ? random.real(-reach, reach) : 0;
    double& share = next.shares[random.integer(0, 5)];
    share = std::clamp(share + random.real(-reach, reach), 0.0, 1.0);
    const double bound = next.bound();
    const double found = bound > 0.01 * next.box.x * next.box.y ? next.distance() / bound : 0;
    if (found > worst) std::tie(trial, worst) = std::pair(next, found);
  }
  return worst;
}

void expect_bound_is_reached_but_not_passed(bool staggered) {
  Random random(6);
  double closest = 0;
  for (int k = 0; k < 60; ++k) {
    BoundTrial trial{to_patch(height_net(k % 7 == 0 ? 2 : 3, Vec2(0), [&](double, double) { return random.real(); })),
                     1.0 / Vec2(random.integer(1, 4), random.integer(1, 4))};
    for (double& share : trial.shares) share = random.integer(0, 1);
    trial.shares[3] = 1 - trial.shares[2];
    if (staggered) {
      trial.staggered = all_sides[k % 4];
      trial.box[index_of(along(all_sides[k % 4]))] = 1.0 / random.integer(2, 5);
    }
    const double share = worst_share_of_bound(trial, random);
    EXPECT_LE(share, 1.001) << k;
    closest = std::max(closest, share);
  }
  EXPECT_GT(closest, 0.99);
}

TEST(ErrorBound, HoldsForTheWorstPatchAndTriangleThatASearchFinds) { expect_bound_is_reached_but_not_passed(false); }

TEST(ErrorBound, HoldsForTheWorstTriangleOnAStaggeredSide) { expect_bound_is_reached_but_not_passed(true); }

// For z = u² + 3 u v + 2 v², the middle of a cell's diagonal is off by (du² + 3 du dv + 2 dv²) / 4.
TEST(ErrorBound, IsExactWhereSecondDerivativesAreConstant) {
  Patch bowl{2, 2, {}};
  for (int j = 0; j <= 2; ++j) {
    for (int i = 0; i <= 2; ++i)
      bowl.points.emplace_back(i / 2.0, j / 2.0, i * (i - 1) / 2.0 + 0.75 * i * j + j * (j - 1), 1);
  }
  EXPECT_NEAR((BoundTrial{bowl, {0.5, 0.25}}.bound()), (0.25 + 0.375 + 0.125) / 4, 1e-6);
  EXPECT_NEAR(flat_error_of(bowl, 10), 10 * 6.0 / 4, 1e-4);
}

TEST(ErrorBound, TheVectorOneAgreesWithThePlainOne) {
  Random random(8);
  for (int k = 0; k < 300; ++k) {
    const Patch patch = to_patch(random.sheet(random.integer(1, 9), random.integer(1, 9), k % 2 == 0));
    const View view({random.real(4, 9) * glm::normalize(random.point()), random.point(), random.point(),
                     random.real(15, 90), k % 3 == 0},
                    640, 360);
    const Vec2 steps = 0.02 + random.uv();
    ErrorBound fast;
    fast.measure(patch, view, 3, false);
    const double plain = plain_error_bound(patch, view, 3, steps.x, steps.y);
    EXPECT_NEAR(fast.error(static_cast<float>(steps.x), static_cast<float>(steps.y)), plain, 1e-3 * plain) << k;
  }
}

}  // namespace
}  // namespace patchlab
