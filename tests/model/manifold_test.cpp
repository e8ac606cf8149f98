// Mending meshes that are closed, but in which a solid meets itself.
#include "patchlab/model/mesh/manifold.h"

#include <gmock/gmock.h>

#include <set>

#include "patchlab/model/mesh/mesh_facts.h"
#include "support/shapes.h"

namespace patchlab {
namespace {

// Each triangle is three positions and an object.
Mesh mesh_from(std::vector<Vec3> positions, const std::vector<std::array<Index, 4>>& triangles) {
  Mesh mesh{.positions = std::move(positions)};
  for (Index p = 0; p < mesh.positions.size(); ++p) mesh.vertices.push_back({p, {0, 0, 1}});
  for (const auto& [a, b, c, object] : triangles) mesh.triangles.push_back({{a, b, c}, object});
  return mesh;
}

TEST(Manifold, AChordThatTwoFacesShareIsSplitInOneOfThem) {
  // Two tetrahedra of volume 1/6 have the edge from 0 to 1.
  Mesh mesh = mesh_from(
      {{0, 0, 0}, {0, 0, 1}, {1, 0, 0}, {0, 1, 0}, {-1, 0, 0}, {0, -1, 0}},
      {{0, 2, 1, 0}, {0, 1, 3, 0}, {0, 4, 1, 1}, {0, 1, 5, 1}, {0, 3, 2, 2}, {1, 2, 3, 2}, {0, 5, 4, 3}, {1, 4, 5, 3}});
  ASSERT_EQ(facts_of(mesh).crowded_edges, 1);
  make_manifold(mesh, sample("flange"), 6, 1e-6);
  const MeshFacts facts = facts_of(mesh);
  EXPECT_EQ(facts.crowded_edges + facts.open_edges, 0);
  EXPECT_NEAR(facts.volume, 1.0 / 3, 1e-12);
  EXPECT_TRUE(std::ranges::is_sorted(mesh.triangles, {}, &Mesh::Triangle::object));
}

TEST(Manifold, PositionsThatFloatsWouldJoinAreParted) {
  // A pyramid of volume 2/3, whose tip is a tiny edge from 4 to 5.
  Mesh mesh = mesh_from(
      {{1, 0, 0}, {0, 1, 0}, {-1, 0, 0}, {0, -1, 0}, {1e-12, 0, 1}, {0, 0, 1}},
      {{0, 2, 1, 0}, {0, 3, 2, 0}, {0, 1, 4, 1}, {3, 0, 4, 1}, {1, 2, 5, 2}, {2, 3, 5, 2}, {1, 5, 4, 3}, {3, 4, 5, 3}});
  for (Vec3& p : mesh.positions) p += 10;
  make_manifold(mesh, sample("flange"), 6, 3e-6);
  std::set<std::array<float, 3>> floats;
  for (const Vec3& p : mesh.positions)
    floats.insert({static_cast<float>(p.x), static_cast<float>(p.y), static_cast<float>(p.z)});
  EXPECT_EQ(floats.size(), 6);
  EXPECT_NEAR(facts_of(mesh).volume, 2.0 / 3, 1e-5);
}

}  // namespace
}  // namespace patchlab
