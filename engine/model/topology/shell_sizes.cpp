#include "patchlab/model/topology/shell_sizes.h"

#include "patchlab/model/disjoint_sets.h"
#include "patchlab/model/model.h"

namespace patchlab {

std::vector<double> shell_sizes(const Model& model, std::span<const Coedge> coedges) {
  constexpr double close_share = 0.01;  // of the coedge's object
  // Without faces, only sides that are the same curve are sewn.
  if (!model.has_faces()) return std::vector<double>(coedges.size(), 0);
  std::vector<Box> hulls(model.object_count());
  std::vector<bool> numbers_edges(model.object_count(), false);
  std::vector<Box> reaches;
  for (const Coedge& coedge : coedges) {
    if (hulls[coedge.object].empty()) hulls[coedge.object] = model.object_hull(coedge.object);
    if (coedge.file_edge != 0) numbers_edges[coedge.object] = true;
    reaches.push_back(coedge.hull().grown(coedge.tolerance + close_share * hulls[coedge.object].diagonal()));
  }
  const BoxTree tree(std::move(reaches));
  DisjointSets shells(model.object_count());
  for (Index a = 0; a < coedges.size(); ++a) {
    const Coedge& own = coedges[a];
    tree.search([&](const Box& box) { return box.overlaps(tree.box(a)); },
                [&](Index b) {
                  const Coedge& other = coedges[b];
                  const bool is_stated = numbers_edges[own.object] && numbers_edges[other.object];
                  if (!is_stated || (own.file_edge != 0 && own.file_edge == other.file_edge))
                    shells.unite(own.object, other.object);
                });
  }
  for (Index i = 0; i < hulls.size(); ++i) hulls[shells.root(i)].add(hulls[i]);
  std::vector<double> sizes;
  sizes.reserve(coedges.size());
  for (const Coedge& coedge : coedges) sizes.push_back(hulls[shells.root(coedge.object)].diagonal());
  return sizes;
}

}  // namespace patchlab
