#include "patchlab/model/topology/topology.h"

#include <numeric>

#include "patchlab/model/parallel.h"

namespace patchlab {
namespace {

// Where faces meet, sewing has found the vertex, which may stand for ends that are a gap apart.
std::array<Vec3, 2> ends_of(const Model& model, const Seam& seam) {
  if (seam.sewn_edge == no_index) {
    const Bezier side = boundary(model.patch(seam.a.patch), seam.a.side);
    return {evaluate(side, seam.a.from), evaluate(side, seam.a.to)};
  }
  const Sewing& sewing = model.sewing();
  const auto [start, stop] = sewing.edges()[seam.sewn_edge].corners;
  return {sewing.corners()[start].centre, sewing.corners()[stop].centre};
}

void find_vertices(const Model& model, double gap, Topology& topology) {
  Welder welder(gap, topology.edges.size());
  topology.ends.reserve(topology.edges.size());
  for (const Seam& seam : topology.edges) {
    const auto [start, stop] = ends_of(model, seam);
    const Index shell = topology.shell_of[seam.a.patch];
    topology.ends.push_back({welder.add(start, shell), welder.add(stop, shell)});
  }
  topology.vertices.reserve(welder.size());
  for (Index k = 0; k < welder.size(); ++k) topology.vertices.push_back(welder.position(k));
}

void list_coedges(const Model& model, Topology& topology) {
  const auto for_each_coedge = [&](const auto& visit) {
    for (Index edge = 0; edge < topology.edges.size(); ++edge) {
      const Seam& seam = topology.edges[edge];
      visit(model.object_of(seam.a.patch), Topology::EdgeUse{edge, false});
      if (!seam.is_open()) visit(model.object_of(seam.b.patch), Topology::EdgeUse{edge, true});
    }
  };
  std::vector<Index>& first = topology.first_coedge;
  first.assign(model.object_count() + 1, 0);
  for_each_coedge([&](Index face, Topology::EdgeUse) { ++first[face + 1]; });
  std::partial_sum(first.begin(), first.end(), first.begin());
  topology.coedges.resize(first.back());
  std::vector<Index> next = first;
  for_each_coedge([&](Index face, Topology::EdgeUse use) { topology.coedges[next[face]++] = use; });
}

Topology find_topology(const Model& model, double gap, Cancel cancel) {
  std::vector<Seam> seams = find_seams(model, gap, cancel);
  if (is_set(cancel)) return {};
  Topology topology{orient(model, seams, cancel)};
  if (is_set(cancel)) return {};
  topology.edges = std::move(seams);
  find_vertices(model, gap, topology);
  list_coedges(model, topology);
  return topology;
}

}  // namespace

const Topology& topology_of(const Model& model) { return *topology_within(model, 0); }

void find_topology_of_faces(const Model& model) {
  const auto parts = model.used_parts();
  for_each_in_parallel(parts.size(), 1, [&](std::size_t k) {
    if (const Model& part = parts[k].first.part; part.has_faces()) topology_of(part);
  });
}

std::shared_ptr<const Topology> topology_within(const Model& model, double gap, Cancel cancel) {
  if (gap > 0 && gap != model.weld_tolerance())
    return std::make_shared<const Topology>(find_topology(model, gap, cancel));
  return model.remembered().get<Topology>([&] { return find_topology(model, model.weld_tolerance(), cancel); }, cancel);
}

}  // namespace patchlab
