#include "patchlab/model/mesh_facts.h"

#include "patchlab/model/disjoint_sets.h"

namespace patchlab {

MeshFacts facts_of(const Mesh& mesh) {
  MeshFacts facts;
  for (const Vec3& p : mesh.positions) facts.bounds.add(p);
  const Vec3 apex = facts.bounds.centre();
  std::vector<std::uint64_t> edges;  // the lower position, the higher, and a bit for the way that it runs
  edges.reserve(3 * mesh.triangles.size());
  DisjointSets joined(mesh.positions.size());
  for (const Mesh::Triangle& triangle : mesh.triangles) {
    const auto corner = [&](int k) { return mesh.position_of(triangle.vertices.at(k)) - apex; };
    facts.volume += glm::dot(corner(0), glm::cross(corner(1), corner(2))) / 6;
    for (int k = 0; k < 3; ++k) {
      const std::uint64_t from = mesh.vertices[triangle.vertices.at(k)].position;
      const std::uint64_t to = mesh.vertices[triangle.vertices.at((k + 1) % 3)].position;
      joined.unite(static_cast<Index>(from), static_cast<Index>(to));
      edges.push_back((std::min(from, to) << 32 | std::max(from, to)) << 1 | (from < to ? 1U : 0U));
    }
  }
  std::vector<bool> is_counted(mesh.positions.size(), false);
  for (const Mesh::Triangle& triangle : mesh.triangles)
    is_counted[joined.root(mesh.vertices[triangle.vertices[0]].position)] = true;
  facts.shells = std::count(is_counted.begin(), is_counted.end(), true);
  std::sort(edges.begin(), edges.end());
  for (auto first = edges.begin(); first != edges.end();) {
    const auto last = std::find_if(first, edges.end(), [&](std::uint64_t edge) { return edge >> 1 != *first >> 1; });
    const auto rising = std::count_if(first, last, [](std::uint64_t edge) { return (edge & 1) != 0; });
    if (last - first > 2) {
      ++facts.crowded_edges;
    } else if (2 * rising != last - first) {
      ++facts.open_edges;
    }
    first = last;
  }
  return facts;
}

}  // namespace patchlab
