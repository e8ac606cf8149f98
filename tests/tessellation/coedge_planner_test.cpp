// The steps along a face's edges, against a circle's closed form.
#include "patchlab/tessellation/coedge_planner.h"

#include "support.h"

namespace patchlab {
namespace {

struct Chords {
  int count = 0;
  double worst_sag = 0;  // in pixels
};

// Those of the skirts and those of the lines, around the lower lid of a can of radius 1 that is seen along its axis.
std::array<Chords, 2> chords_of_lid(double radius_in_pixels, Lifetime lifetime) {
  const Model can = leaky_can(0);
  View view({.eye = {0, 0, 5}, .target = Vec3(0), .up = {0, 1, 0}, .orthographic = true}, 4000, 4000);
  view.focal = radius_in_pixels;
  constexpr Index lower_lid = 2;
  CoedgePlanner planner;
  std::array<Chords, 2> found;
  for (const Index cluster : planner.plan(can, view, default_gap, lifetime)->stale) {
    planner.trace(can, cluster, [&](const CoedgeStep& step) {
      if (can.object_of(step.from.patch) != lower_lid) return;
      Chords& chords = found.at(step.is_line ? 1 : 0);
      ++chords.count;
      const double sag = 1 - glm::length(step.from.position + step.to.position) / 2;
      chords.worst_sag = std::max(chords.worst_sag, radius_in_pixels * sag);
    });
  }
  return found;
}

TEST(CoedgeSteps, FollowACircleCloselyEnoughWithFewToSpare) {
  for (const Lifetime lifetime : {Lifetime::one_view, Lifetime::lasting}) {
    for (const double radius : {40.0, 170.0, 900.0, 1900.0}) {
      const auto [skirts, lines] = chords_of_lid(radius, lifetime);
      for (const auto& [chords, allowed] : {std::pair(skirts, 0.125), {lines, 0.25}}) {
        const double fewest = pi / std::acos(1 - allowed / radius);
        EXPECT_LE(chords.worst_sag, allowed) << radius;
        EXPECT_GE(chords.count, fewest) << radius;
        EXPECT_LE(chords.count, 1.3 * fewest + 4) << radius;  // each of the 4 patches rounds up
      }
    }
  }
}

// On the unit square, so that (u, v) is also its place.
Coedge coedge_through(std::span<const Bezier> curves) {
  const auto square =
      std::make_shared<const Patch>(Patch{1, 1, {{0, 0, 0, 1}, {1, 0, 0, 1}, {0, 1, 0, 1}, {1, 1, 0, 1}}});
  Coedge coedge;
  for (const Bezier& curve : curves) {
    for (const Arc& arc : monotone_arcs(curve)) coedge.append(0, square, arc, 1e-12);
  }
  return coedge;
}

Chords chords_along(const Coedge& coedge, double tolerance) {
  Chords chords;
  double reached = 0;
  visit_chords(
      coedge, legs_between(coedge, 0, coedge.end(), tolerance), [&](const CoedgePoint& from, const CoedgePoint& to) {
        EXPECT_EQ(from.t, std::exchange(reached, to.t));
        ++chords.count;
        for (int k = 1; k < 200; ++k) {
          const Vec3 point = coedge.at(std::lerp(from.t, to.t, k / 200.0)).position;
          chords.worst_sag = std::max(chords.worst_sag, distance_to_segment(point, from.position, to.position));
        }
      });
  EXPECT_EQ(reached, coedge.end());
  return chords;
}

TEST(CoedgeSteps, SpanThePartsThatAFileHasCutAParabolaInto) {
  const Bezier parabola{{{0, 0.5, 0, 1}, {0.5, 0.6, 0, 1}, {1, 0.5, 0, 1}}};  // which sags by 0.05
  std::vector<Bezier> parts(97);
  for (int k = 0; k < 97; ++k) parts[k] = subcurve(parabola, k / 97.0, (k + 1) / 97.0);
  for (const int fewest : {3, 10, 40, 150}) {
    const double tolerance = 0.05 / (fewest * fewest);
    const Chords chords = chords_along(coedge_through(parts), tolerance);
    EXPECT_LE(chords.worst_sag, tolerance);
    EXPECT_LE(chords.count, 1.1 * fewest + 1);
  }
}

TEST(CoedgeSteps, StayCloseAtKinksAndSharpBends) {
  Random random(5);
  for (int trial = 0; trial < 100; ++trial) {
    std::vector<Bezier> parts;
    Vec4 last(0.5, 0.5, 0, 1);
    double heading = 0;
    const auto onward = [&](double length) {
      heading += random.real(-0.3, 0.3);
      return last += length * Vec4(std::cos(heading), std::sin(heading), 0, 0);
    };
    for (int k = 0; k < 12; ++k) {
      const double length = 0.02 * std::pow(random.real(0.1, 1), 3);
      parts.push_back({{last, onward(length), onward(length)}});
    }
    const double tolerance = std::pow(10, random.real(-4.5, -2));
    EXPECT_LE(chords_along(coedge_through(parts), tolerance).worst_sag, tolerance) << trial;
  }
}

TEST(CoedgeSteps, OfASkirtAreShortEnoughToLightAtTheirEnds) {
  // Along its side at v = 0, the normal of z = twist x y turns by the arc tangent of the twist.
  const auto count_steps = [](double twist, double pixels, CoedgeTracer::Purpose purpose) {
    Coedge side;
    side.append(
        0, std::make_shared<const Patch>(Patch{1, 1, {{0, 0, 0, 1}, {1, 0, 0, 1}, {0, 1, 0, 1}, {1, 1, twist, 1}}}),
        Arc::line({0, 0}, {1, 0}), 1e-12);
    View along_it({.eye = {5, 0, 0}, .target = Vec3(0), .up = {0, 0, 1}, .orthographic = true}, 100, 100);
    along_it.focal = pixels;
    int count = 0;
    CoedgeTracer(along_it, 0.125, 1e-6, Lifetime::any_direction)
        .trace(side, 0, 1, purpose, [&](const CoedgePoint&, const CoedgePoint&) { ++count; });
    return count;
  };
  using enum CoedgeTracer::Purpose;
  EXPECT_EQ(count_steps(0, 600, skirt), 10);  // of 64 pixels
  EXPECT_EQ(count_steps(1, 100, skirt), 7);   // of 7°
  EXPECT_EQ(count_steps(1, 17, skirt), 3);    // of 6 pixels
  EXPECT_EQ(count_steps(1, 600, line), 1);
}

TEST(CoedgeSteps, LeaveAHoleThatIsSmallerThanTheToleranceAPolygon) {
  const Model ring = model_of({flat_face({Vec2(-1), Vec2(1)}, 1, {circle_loop(Vec2(0), 0.5)})});
  int count = 0;
  for (const Coedge& coedge : ring.sewing().coedges()) count += chords_along(coedge, 10).count;
  EXPECT_GE(count, 3);
}

}  // namespace
}  // namespace patchlab
