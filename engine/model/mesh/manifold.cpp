#include "patchlab/model/mesh/manifold.h"

#include <map>

#include "patchlab/model/mesh/mesh_facts.h"
#include "patchlab/model/topology/welder.h"

namespace patchlab {
namespace {

std::array<Index, 3> positions_of(const Mesh& mesh, const Mesh::Triangle& triangle) {
  std::array<Index, 3> at{};
  for (int k = 0; k < 3; ++k) at[k] = mesh.vertices[triangle.vertices[k]].position;
  return at;
}

// Two faces can each cut the same flat triangle off their common edge. The mesh is closed without both.
void drop_pillows(Mesh& mesh, Index edge_positions) {
  std::map<std::array<Index, 3>, Mesh::Triangle*> seen;  // by their positions, from the least
  for (Mesh::Triangle& triangle : mesh.triangles) {
    std::array<Index, 3> at = positions_of(mesh, triangle);
    if (std::ranges::max(at) >= edge_positions) continue;
    std::ranges::rotate(at, std::ranges::min_element(at));
    if (const auto twin = seen.extract({at[0], at[2], at[1]})) {
      triangle.object = twin.mapped()->object = no_index;
    } else {
      seen[at] = &triangle;
    }
  }
  std::erase_if(mesh.triangles, [](const Mesh::Triangle& triangle) { return triangle.object == no_index; });
}

// The side of a triangle from one of its corners to the next.
struct TriangleSide {
  Index triangle;
  int corner;
  bool rises;  // from the lower position to the higher
};

using SidesByEnds = std::map<std::pair<Index, Index>, std::vector<TriangleSide>>;

SidesByEnds sides_between_edges(const Mesh& mesh, Index edge_positions) {
  SidesByEnds sides;
  for (Index t = 0; t < mesh.triangles.size(); ++t) {
    const std::array<Index, 3> at = positions_of(mesh, mesh.triangles[t]);
    for (int k = 0; k < 3; ++k) {
      const auto [low, high] = std::minmax(at[k], at[(k + 1) % 3]);
      if (high < edge_positions) sides[{low, high}].push_back({t, k, low == at[k]});
    }
  }
  return sides;
}

// The triangle keeps the first half of that side, and a new one takes the second.
void split_side(Mesh& mesh, const TriangleSide& side, Index middle) {
  Mesh::Triangle second = mesh.triangles[side.triangle];
  const int next = (side.corner + 1) % 3;
  const Vec3& normal = mesh.vertices[second.vertices[side.corner]].normal;
  const Vec3 sum = normal + mesh.vertices[second.vertices[next]].normal;
  mesh.vertices.push_back({middle, sum != Vec3(0) ? glm::normalize(sum) : normal});
  second.vertices[side.corner] = mesh.triangles[side.triangle].vertices[next] =
      static_cast<Index>(mesh.vertices.size() - 1);
  mesh.triangles.push_back(second);
}

// Two faces can each draw the same chord across a bend of their common edge, which then has four triangles. One face's
// chord gets a vertex in its middle. Returns whether any did; a triangle is split only once in each call.
bool split_shared_chords(Mesh& mesh, const Model& model, Index edge_positions) {
  const std::size_t before = mesh.triangles.size();
  std::vector<bool> is_split(before, false);
  for (const auto& [ends, sides] : sides_between_edges(mesh, edge_positions)) {
    if (sides.size() <= 2) continue;
    const auto chord = std::ranges::adjacent_find(sides, [&](const TriangleSide& a, const TriangleSide& b) {
      const Index face = mesh.triangles[a.triangle].object;
      return a.rises != b.rises && face == mesh.triangles[b.triangle].object && model.layout(face) != nullptr &&
             !is_split[a.triangle] && !is_split[b.triangle];
    });
    if (chord == sides.end()) continue;
    mesh.positions.push_back((mesh.positions[ends.first] + mesh.positions[ends.second]) / 2.0);
    for (const TriangleSide& side : {chord[0], chord[1]}) {
      split_side(mesh, side, static_cast<Index>(mesh.positions.size() - 1));
      is_split[side.triangle] = true;
    }
  }
  if (mesh.triangles.size() == before) return false;
  std::ranges::stable_sort(mesh.triangles, {}, &Mesh::Triangle::object);
  return true;
}

// A solid may touch itself, as where a hole is tangent to a wall. The later position slides along its longest edge, so
// it stays on the mesh.
void part_coincident_positions(Mesh& mesh, double resolution) {
  const std::vector<Index> shells = shells_of(mesh).of_triangle;
  std::vector<Index> shell_of(mesh.positions.size(), no_index);
  std::vector<Vec3> longest_edge(mesh.positions.size(), Vec3(0));
  for (Index t = 0; t < mesh.triangles.size(); ++t) {
    const std::array<Index, 3> at = positions_of(mesh, mesh.triangles[t]);
    for (int k = 0; k < 3; ++k) {
      shell_of[at[k]] = shells[t];
      const Vec3 edge = mesh.positions[at[(k + 1) % 3]] - mesh.positions[at[k]];
      if (max_norm(edge) > max_norm(longest_edge[at[k]])) longest_edge[at[k]] = edge;
    }
  }
  Welder taken(resolution, mesh.positions.size());
  for (Index p = 0; p < mesh.positions.size(); ++p) {
    if (shell_of[p] == no_index) continue;
    constexpr int most_steps = 4;  // each takes a little of the mesh's tolerance
    for (int step = 0; step < most_steps && taken.uses(taken.add(mesh.positions[p], shell_of[p])) > 1; ++step)
      mesh.positions[p] += resolution * unit_or_zero(longest_edge[p]);
  }
}

}  // namespace

void make_manifold(Mesh& mesh, const Model& model, Index edge_positions, double resolution) {
  drop_pillows(mesh, edge_positions);
  while (split_shared_chords(mesh, model, edge_positions)) continue;
  part_coincident_positions(mesh, resolution);
}

}  // namespace patchlab
