#include <map>

#include "patchlab/geometry/nurbs_refinement.h"
#include "patchlab/geometry/query/trimmed_measures.h"
#include "patchlab/geometry/trim/face_layout.h"
#include "patchlab/geometry/trim/polygon.h"
#include "patchlab/model/analysis/measures.h"
#include "support/shapes.h"

namespace patchlab {
namespace {

TrimLoop backwards(TrimLoop loop) {
  std::reverse(loop.begin(), loop.end());
  for (TrimCurve& curve : loop) {
    std::reverse(curve.segments.begin(), curve.segments.end());
    for (TrimSegment& segment : curve.segments) std::reverse(segment.begin(), segment.end());
  }
  return loop;
}

double trimmed_area(const Nurbs& face) { return measure(model_of({face})).area; }

TEST(Trim, KeepsWhatLiesWithinAnOddNumberOfLoopsWhicheverWayTheyRun) {
  for (int seed = 0; seed < 20; ++seed) {
    Random random(seed);
    const Vec2 centre = 0.2 * random.uv();
    const std::array radii{random.real(0.1, 0.3), random.real(0.4, 0.5), random.real(0.6, 0.8)};
    std::vector<TrimLoop> loops;
    loops.reserve(radii.size());
    for (const double radius : radii)
      loops.push_back(random.coin() ? circle_loop(centre, radius) : backwards(circle_loop(centre, radius)));
    std::swap(loops[0], loops[random.integer(0, 2)]);
    const int spans = random.integer(1, 9);
    const Nurbs face = flat_face({Vec2(-1), Vec2(1)}, spans, loops);
    const FaceLayout layout = lay_out(face);
    for (int k = 0; k < 300; ++k) {
      // Half of the points are a billionth from a loop.
      const double r = k % 2 == 0 ? random.real(0, 0.8) : radii[k % 3] + (random.coin() ? 1e-9 : -1e-9);
      const double angle = random.real(0, 2 * pi);
      const Vec2 point = centre + r * Vec2(std::cos(angle), std::sin(angle));
      ASSERT_EQ(layout.contains((point + 1.0) * (spans / 2.0)), r < radii[0] || (r > radii[1] && r < radii[2]))
          << seed << ' ' << r;
    }
    EXPECT_NEAR(trimmed_area(face), pi * (radii[2] * radii[2] - radii[1] * radii[1] + radii[0] * radii[0]), 1e-8);
  }
}

TEST(Trim, ClassesPatchesAsWholeCutOrLeftOut) {
  const FaceLayout layout = lay_out(flat_face({Vec2(0), Vec2(3)}, 3, {polygon_loop({{0, 0}, {3, 0}, {0, 3}})}));
  using enum Coverage;
  EXPECT_THAT(layout.coverage,
              testing::ElementsAre(inside, inside, partial, inside, partial, outside, partial, outside, outside));
  // A loop along knot lines cuts nothing, though it is off by rounding.
  const FaceLayout along_knots =
      lay_out(flat_face({Vec2(0), Vec2(3)}, 3, {rectangle_loop({Vec2(1 + 1e-8), Vec2(2 - 1e-8, 3 + 1e-8)})}));
  EXPECT_THAT(along_knots.coverage,
              testing::ElementsAre(outside, outside, outside, outside, inside, outside, outside, inside, outside));
}

TEST(Trim, ClassesARectangleByItsNearestAndFurthestPoints) {
  const FaceLayout disc = lay_out(flat_face({Vec2(0), Vec2(1)}, 1, {circle_loop(Vec2(0.5), 0.3)}));
  Random random(9);
  std::map<Coverage, int> seen;
  for (int k = 0; k < 3000; ++k) {
    const double angle = random.real(0, 2 * pi);
    const Vec2 size = std::pow(10, random.real(-9, -1.2)) * (0.1 + random.uv());
    const Vec2 low = 0.3 * Vec2(std::cos(angle), std::sin(angle)) + size * (1.0 - 3.0 * random.uv());
    const double nearest = glm::length(glm::clamp(Vec2(0), low, low + size));
    const double furthest = glm::length(glm::max(-low, low + size));
    const Coverage expected = nearest > 0.3 ? Coverage::outside : furthest < 0.3 ? Coverage::inside : Coverage::partial;
    ASSERT_EQ(disc.regions[0].classify({low + 0.5, low + size + 0.5}), expected) << k;
    ++seen[expected];
  }
  EXPECT_EQ(seen.size(), 3);
}

TEST(Trim, ARegionWithinARectangleKeepsWhatLiesThere) {
  const FaceLayout ring =
      lay_out(flat_face({Vec2(-1), Vec2(1)}, 2, {circle_loop(Vec2(0), 0.9), circle_loop(Vec2(0), 0.5)}));
  Random random(8);
  for (int k = 0; k < 200; ++k) {
    // In the patch at the lower left, where the ring goes on to the right.
    const double angle = random.real(0.1, 1.4);
    const Vec2 on_circle = 1.0 - (k % 2 == 0 ? 0.9 : 0.5) * Vec2(std::cos(angle), std::sin(angle));
    const Vec2 size = std::pow(10, random.real(-8, -1.5)) * (0.2 + random.uv());
    const Vec2 low = on_circle - size * random.uv();
    const Rect rect{low, low + size};
    const TrimRegion part = ring.regions[0].within(rect);
    for (int probe = 0; probe < 20; ++probe) {
      const Vec2 uv = random.uv();
      const double radius = glm::length(rect.at(uv) - 1.0);
      ASSERT_EQ(part.contains(uv), radius > 0.5 && radius < 0.9) << k;
    }
  }
}

TEST(Trim, LoopsMayTouchOrLeaveTheSurfaceOrStayOpen) {
  const Rect square{Vec2(-1), Vec2(1)};
  for (const int spans : {1, 2, 5}) {
    EXPECT_NEAR(trimmed_area(flat_face(square, spans, {rectangle_loop(square), circle_loop(Vec2(0), 1)})), 4 - pi,
                1e-8);
    EXPECT_NEAR(trimmed_area(flat_face(square, spans, {circle_loop({1, 1}, 1.5)})), pi * 2.25 / 4, 1e-8);
    EXPECT_NEAR(trimmed_area(flat_face(square, spans, {rectangle_loop(square), circle_loop({1, 0}, 0.5)})), 4 - pi / 8,
                1e-8);
    EXPECT_NEAR(trimmed_area(flat_face(square, spans, {circle_loop(Vec2(0), 9)})), 4, 1e-8);
    TrimLoop open = circle_loop(Vec2(0), 0.5);
    open[0].segments.pop_back();
    EXPECT_NEAR(trimmed_area(flat_face(square, spans, {open})), 0.25 * (0.75 * pi + 0.5), 1e-8);
  }
}

TEST(Trim, ASegmentThatTurnsBackIsCutWhereItDoes) {
  // The teardrop x = 9t(1-t)(1-2t), y = 9t(1-t) encloses 27/10.
  const TrimCurve drop{{{{0, 0, 1}, {3, 3, 1}, {-3, 3, 1}, {0, 0, 1}}}};
  EXPECT_NEAR(trimmed_area(flat_face({Vec2(-1), Vec2(3)}, 2, {{drop}})), 2.7, 1e-8);
}

TEST(Trim, SurvivesNewKnotsADegreeMoreAndFlipping) {
  const Nurbs face = flat_face({Vec2(0), Vec2(4)}, 2, {circle_loop({1, 2}, 0.75)});
  for (const Nurbs& changed :
       {with_knot(face, Direction::u, 1.3), with_degree_raised(face, Direction::v), reversed(face)}) {
    EXPECT_NEAR(trimmed_area(changed), pi * 0.5625, 1e-8);
    const Box bounds = surface_bounds(model_of({changed}));
    EXPECT_TRUE(near(bounds.min, {0.25, 1.25, 0}, 1e-7));
    EXPECT_TRUE(near(bounds.max, {1.75, 2.75, 0}, 1e-7));
  }
}

TEST(Trim, MeasuresACapOfAParaboloidAndFindsItsTop) {
  // z = -(x² + y²) over the disc of radius 1/2, on a patch whose middle is elsewhere.
  Nurbs face{{Knots{2, {-1, -1, -1, 2, 2, 2}, -1, 2}, Knots{2, {-1, -1, -1, 2, 2, 2}, -1, 2}},
             {},
             {{circle_loop(Vec2(0), 0.5)}}};
  const std::array<Vec2, 3> parabola{{{-1, -1}, {0.5, 2}, {2, -4}}};
  for (int k = 0; k < 9; ++k)
    face.points.push_back({{parabola[k % 3].x, parabola[k / 3].x, parabola[k % 3].y + parabola[k / 3].y}});
  EXPECT_NEAR(trimmed_area(face), pi / 6 * (std::pow(2, 1.5) - 1), 1e-8);
  const Box bounds = surface_bounds(model_of({face}));
  EXPECT_TRUE(near(bounds.min, {-0.5, -0.5, -0.25}, 1e-7));
  EXPECT_TRUE(near(bounds.max, {0.5, 0.5, 0}, 1e-7));
}

TEST(Polygon, TrianglesFillItOnceAndUseEveryEdge) {
  for (int seed = 0; seed < 40; ++seed) {
    Random random(seed);
    std::vector<Vec2> points;
    std::vector<PolygonEdge> edges;
    double area = 0;
    const auto add_ring = [&](const std::vector<Vec2>& ring) {
      const auto first = static_cast<std::uint32_t>(points.size());
      for (std::uint32_t k = 0; k < ring.size(); ++k) {
        const auto next = static_cast<std::uint32_t>((k + 1) % ring.size());
        points.push_back(ring[k]);
        edges.push_back({first + k, first + next});
        area += (ring[k].x * ring[next].y - ring[k].y * ring[next].x) / 2;
      }
    };
    add_ring({{0, 0}, {1, 0}, {2, 0}, {4, 0}, {4, 2}, {4, 4}, {0, 4}});
    for (int hole = 0; hole < 16; ++hole) {
      std::vector<Vec2> star(random.integer(3, 12));
      const double size = random.real(0.1, 0.45);
      for (std::size_t k = 0; k < star.size(); ++k) {
        const double angle = -2 * pi * static_cast<double>(k) / static_cast<double>(star.size());
        star[k] = Vec2(hole % 4, hole / 4) + 0.5 +
                  (seed % 2 == 0 ? 0.4 : size * random.real(0.3, 1)) * Vec2(std::cos(angle), std::sin(angle));
      }
      if (random.coin()) add_ring(star);
    }
    std::map<PolygonEdge, int> uses;
    double filled = 0;
    for (const auto& [a, b, c] : triangulate(points, edges)) {
      const double twice = glm::cross(Vec3(points[b] - points[a], 0), Vec3(points[c] - points[a], 0)).z;
      ASSERT_GT(twice, 0) << seed;
      filled += twice / 2;
      for (const PolygonEdge& side : {PolygonEdge{a, b}, {b, c}, {c, a}}) ++uses[side];
    }
    EXPECT_NEAR(filled, area, 1e-12);
    for (const PolygonEdge& edge : edges) EXPECT_EQ(uses[edge], 1);
  }
}

}  // namespace
}  // namespace patchlab
