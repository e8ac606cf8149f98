#include "patchlab/model/mesh/mesh_facts.h"

#include <numeric>

#include "patchlab/model/disjoint_sets.h"

namespace patchlab {

MeshShells shells_of(const Mesh& mesh) {
  DisjointSets joined(mesh.positions.size());
  for (const Mesh::Triangle& triangle : mesh.triangles) {
    for (const int k : {1, 2})
      joined.unite(mesh.vertices[triangle.vertices[0]].position, mesh.vertices[triangle.vertices.at(k)].position);
  }
  MeshShells shells;
  std::vector<Index> number_of(mesh.positions.size(), no_index);
  for (const Mesh::Triangle& triangle : mesh.triangles) {
    const Index root = joined.root(mesh.vertices[triangle.vertices[0]].position);
    if (number_of[root] == no_index) {
      number_of[root] = static_cast<Index>(shells.volumes.size());
      shells.volumes.push_back(0);
    }
    const auto corner = [&](int k) { return mesh.position_of(triangle.vertices.at(k)) - mesh.positions[root]; };
    shells.volumes[number_of[root]] += glm::dot(corner(0), glm::cross(corner(1), corner(2))) / 6;
    shells.of_triangle.push_back(number_of[root]);
  }
  return shells;
}

MeshFacts facts_of(const Mesh& mesh) {
  const std::vector<double> volumes = shells_of(mesh).volumes;
  MeshFacts facts{.shells = volumes.size(), .volume = std::accumulate(volumes.begin(), volumes.end(), 0.0)};
  for (const Vec3& p : mesh.positions) facts.bounds.add(p);
  std::vector<std::uint64_t> edges;  // the lower position, the higher, and a bit for the way that it runs
  edges.reserve(3 * mesh.triangles.size());
  for (const Mesh::Triangle& triangle : mesh.triangles) {
    for (int k = 0; k < 3; ++k) {
      const std::uint64_t from = mesh.vertices[triangle.vertices.at(k)].position;
      const std::uint64_t to = mesh.vertices[triangle.vertices.at((k + 1) % 3)].position;
      edges.push_back((std::min(from, to) << 32 | std::max(from, to)) << 1 | (from < to ? 1U : 0U));
    }
  }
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
