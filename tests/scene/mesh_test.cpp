#include "patchlab/scene/mesh.h"

#include <map>

#include "support/shapes.h"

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

}  // namespace
}  // namespace patchlab
