#include "patchlab/model/mesh/mesh.h"

#include <map>

#include "patchlab/io/read.h"
#include "patchlab/model/analysis/raycast.h"
#include "support/shapes.h"
#include "support/system.h"

namespace patchlab {
namespace {

// Every edge is used once each way, and no triangle is flat. Returns the signed volume.
double expect_watertight(const Mesh& mesh) {
  std::map<std::pair<Index, Index>, int> uses;
  double volume = 0;
  double least_area = infinity;
  for (const auto& [v, object] : mesh.triangles) {
    for (int k = 0; k < 3; ++k) ++uses[{mesh.vertices[v[k]].position, mesh.vertices[v[(k + 1) % 3]].position}];
    const Vec3 area =
        glm::cross(mesh.position_of(v[1]) - mesh.position_of(v[0]), mesh.position_of(v[2]) - mesh.position_of(v[0]));
    least_area = std::min(least_area, glm::length(area));
    volume += glm::dot(mesh.position_of(v[0]), area) / 6;
  }
  EXPECT_GT(least_area, 1e-12);
  EXPECT_EQ(std::count_if(uses.begin(), uses.end(),
                          [&](auto& use) {
                            return use.second != 1 || !uses.contains({use.first.second, use.first.first});
                          }),
            0);
  return volume;
}

TEST(Mesh, OfTheSphereIsWithinItsToleranceWithExactNormals) {
  for (const double tolerance : {1.0, 0.02, 5e-4}) {
    const Mesh mesh = tessellate(sample("sphere"), tolerance);
    EXPECT_GT(expect_watertight(mesh), 0);
    EXPECT_EQ(mesh.vertices.size(), mesh.positions.size());
    for (const Mesh::Vertex& vertex : mesh.vertices)
      ASSERT_TRUE(near(vertex.normal, mesh.positions[vertex.position], 1e-6));
    for (const auto& [v, object] : mesh.triangles) {
      ASSERT_GE(glm::length(mesh.position_of(v[0]) + mesh.position_of(v[1]) + mesh.position_of(v[2])) / 3,
                1 - tolerance);
    }
  }
}

TEST(Mesh, ClosesAndFacesOutHoweverThePatchesDisagree) {
  for (int seed = 0; seed < 12; ++seed) {
    Random random(seed);
    EXPECT_NEAR(expect_watertight(tessellate(Model(scrambled(cushion(0), random)), 0.01)), 8, 1e-9);
    EXPECT_GT(expect_watertight(tessellate(Model(scrambled(cushion(0.2), random)), 0.01)), 8);
  }
}

TEST(Mesh, ClosesWhereTwoSidesRunAtDifferentSpeeds) {
  std::vector<Net> nets = cushion(0.2);
  for (int k = 0; k < 16; ++k) nets[0].points[k].weight = std::pow(3, k % 4);  // the same surface, reparametrised
  EXPECT_GT(expect_watertight(tessellate(Model(scene_of({nets.begin(), nets.end()})), 0.01)), 8);
}

TEST(Mesh, OfTheClosedSamples) {
  for (const char* name : {"torus", "goblet", "pawn"})
    EXPECT_GT(expect_watertight(tessellate(sample(name), 0.01)), 0) << name;
}

TEST(Mesh, RefusesAToleranceThatNoMemoryHolds) {
  EXPECT_THAT(refusal([] { tessellate(sample("sphere"), 1e-12); }), testing::HasSubstr("40 million"));
}

// By rays along each triangle's normal, which know nothing of parameters.
double furthest_from_surface(const Mesh& mesh, const Model& model, double tolerance) {
  double furthest = 0;
  for (std::size_t k = 0; k < mesh.triangles.size(); k += mesh.triangles.size() / 300 + 1) {
    const auto corner = [&](int i) { return mesh.position_of(mesh.triangles[k].vertices[i]); };
    const Vec3 across = unit_or_zero(glm::cross(corner(1) - corner(0), corner(2) - corner(0)));
    EXPECT_NE(across, Vec3(0));
    for (const Vec3& w : {Vec3(1.0 / 3), Vec3(0.45, 0.45, 0.1), Vec3(0.1, 0.45, 0.45), Vec3(0.45, 0.1, 0.45)}) {
      const Ray ray{w.x * corner(0) + w.y * corner(1) + w.z * corner(2), across};
      if (const auto hit = cast_ray(model, ray, -5 * tolerance, 5 * tolerance)) {
        furthest = std::max(furthest, std::abs(hit->distance));
      } else {
        furthest =
            std::max(furthest, glm::length(Vec2(ray.origin)) < 0.5 ? infinity : 0);  // elsewhere it may pass a rim
      }
    }
  }
  return furthest;
}

TEST(Mesh, OfRandomPatchesUsesItsToleranceButStaysWithinIt) {
  Random random(5);
  for (int k = 0; k < 16; ++k) {
    const Net net = random.sheet(random.integer(1, 6), random.integer(2, 6), k % 2 == 0);
    const Model model(scene_of({reweighted(net, Vec2(k % 4 == 0 ? 30 : 1, 1))}));
    EXPECT_THAT(furthest_from_surface(tessellate(model, 2e-3), model, 2e-3),
                testing::AllOf(testing::Gt(4e-4), testing::Le(2e-3)))
        << k;
  }
}

TEST(Mesh, OfALargeWeightIsSmall) {
  for (const auto& [name, most] : {std::pair("weight-100.obj", 200),
                                   {"weight-10000.obj", 200},
                                   {"weight-1e9.obj", 200},
                                   {"bump-20.obj", 20'000}}) {
    const Model model(read_scene(hard_input(name)).scene);
    const Mesh mesh = tessellate(model, 1.5e-3);
    EXPECT_LT(mesh.triangles.size(), most) << name;
    EXPECT_LE(furthest_from_surface(mesh, model, 1.5e-3), 1.5e-3) << name;
  }
}

TEST(Mesh, CostsAboutTheSameAtAnySpeed) {
  Random random(6);
  for (const double rate : {1e-4, 0.2, 7.0, 1e3}) {
    const Net net = random.sheet(3, 2, false);
    const auto cost = [](const Net& of) {
      return static_cast<double>(tessellate(Model(scene_of({of})), 1e-3).triangles.size());
    };
    EXPECT_LT(cost(reweighted(net, {rate, 1 / rate})), 1.3 * cost(net)) << rate;
  }
  Net square = height_net(3, {0, 0}, [](double, double) { return 0; });
  for (ControlPoint& p : square.points) p.position *= p.position;  // a polynomial patch can run unevenly too
  EXPECT_EQ(tessellate(Model(scene_of({square})), 1e-4).triangles.size(), 2);
}

TEST(Mesh, ClosesWhenEveryPatchRunsAtItsOwnSpeed) {
  for (int seed = 0; seed < 8; ++seed) {
    Random random(seed);
    std::vector<Shape> nets;
    for (const Net& net : nets_of(sample("sphere").scene().objects[0].shape))
      nets.emplace_back(reweighted(net, glm::pow(Vec2(10), 6.0 * random.uv() - 3.0)));
    EXPECT_NEAR(expect_watertight(tessellate(Model(scene_of(nets)), 1e-3)), 4 * pi / 3, 4 * pi * 1e-3) << seed;
  }
}

TEST(Mesh, ClosesAcrossTwoNearlyEqualKnots) {
  for (double width = 1e-13; width < 1e-2; width *= 1.7) {
    SCOPED_TRACE(width);
    EXPECT_NEAR(expect_watertight(tessellate(Model(sphere_with_sliver(width)), 1e-3)), 4 * pi / 3, 4 * pi * 1e-3);
  }
}

TEST(Mesh, OfTrimmedSolidsIsClosedAndWithinItsTolerance) {
  const Model flange = sample("flange");
  for (const double tolerance : {2.0, 0.1, 0.003}) {
    const Mesh mesh = tessellate(flange, tolerance);
    EXPECT_NEAR(expect_watertight(mesh), flange_volume(), tolerance * flange_area());
    // The mitre and the plate are flat, so only their outlines can be off.
    for (const auto& [v, object] : mesh.triangles) {
      const Vec3 middle = (mesh.position_of(v[0]) + mesh.position_of(v[1])) / 2.0;
      const double radius = glm::length(Vec2(middle));
      ASSERT_LE(middle.z, 32 + middle.y / 2 + tolerance);
      ASSERT_GE(radius, 10 - tolerance);
      ASSERT_GE(glm::distance(Vec2(middle), {0, 30}), 4 - tolerance);
      const double from_fillet = std::abs(glm::distance(Vec2(radius, middle.z), {21, 11}) - 5);
      ASSERT_LE(object == 3 ? from_fillet : object == 4 ? std::abs(radius - 16) : 0, tolerance);
    }
  }
}

TEST(Mesh, CoversAFaceOnceWhereItsHolesTouchOrPassItsBorder) {
  const Rect square{Vec2(-1), Vec2(1)};
  const auto outer = rectangle_loop(square);
  for (const auto& [loops, area] :
       {std::pair(std::vector{outer, circle_loop(Vec2(0), 1)}, 4 - pi),
        {{circle_loop(Vec2(0), 0.9), circle_loop({0.24, 0.32}, 0.5)}, 0.56 * pi},
        {{outer, circle_loop(Vec2(1), 0.5)}, 4 - pi / 16},
        {{outer, rectangle_loop({{-0.25, -2}, {0.25, 2}})}, 3},
        {{circle_loop(Vec2(0), 0.9), circle_loop(Vec2(0), 0.8998)}, pi * 0.0002 * 1.7998}}) {
    const Model model = model_of({flat_face(square, 1, loops)});
    const Mesh mesh = tessellate(model, 1e-4);
    double covered = 0;
    for (const auto& [v, object] : mesh.triangles)
      covered += glm::length(glm::cross(mesh.position_of(v[1]) - mesh.position_of(v[0]),
                                        mesh.position_of(v[2]) - mesh.position_of(v[0]))) /
                 2;
    EXPECT_NEAR(covered, area, 1e-3 * area);
    // A shared edge would be drawn as a thread across the opening.
    EXPECT_TRUE(std::none_of(model.sewing().edges().begin(), model.sewing().edges().end(),
                             [](const Edge& s) { return s.is_shared(); }));
  }
}

TEST(Mesh, ClosesWhereFacesMeetWholePatchesAndAcrossAGap) {
  for (const double gap : {0.0, 0.01}) {
    EXPECT_NEAR(expect_watertight(tessellate(leaky_can(gap), 1e-3)), 2 * pi, 6 * pi * (1e-3 + gap));
  }
  EXPECT_NEAR(expect_watertight(tessellate(Model(read_scene(hard_input("trimmed-can.obj")).scene), 1e-3)), 2 * pi,
              6e-3 * pi);
}

}  // namespace
}  // namespace patchlab
