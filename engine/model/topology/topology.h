// How one part hangs together: its vertices, edges, coedges, faces, shells and solids.
#pragma once

#include "patchlab/model/topology/orientation.h"

namespace patchlab {

// The faces are the part's surface objects. An edge is a seam, whose one or two spans are its coedges.
struct Topology : Orientation {
  // One face's side of an edge.
  struct EdgeUse {
    Index edge;
    bool is_second;  // the seam's `b`
  };

  std::span<const EdgeUse> coedges_of(Index face) const {
    return std::span(coedges).subspan(first_coedge[face], first_coedge[face + 1] - first_coedge[face]);
  }

  std::vector<Seam> edges;
  std::vector<std::array<Index, 2>> ends;  // by edge: its vertices, at the start and at the end of its `a`
  std::vector<Vec3> vertices;              // two shells that touch have one each
  std::vector<EdgeUse> coedges;            // in the order of their faces
  std::vector<Index> first_coedge;         // by object, and one more
};

// Of the model's own objects. It is found when it is first asked for, and kept until one of their shapes changes.
const Topology& topology_of(const Model& model);

// Whether that would return at once.
inline bool is_topology_known(const Model& model) { return model.remembered().has<Topology>(); }

// Finds it on all cores for each part that has faces, since drawing such a part needs it.
void find_topology_of_faces(const Model& model);

// The same as `topology_of`, unless edges are to be joined within another `gap` than the model's weld tolerance. 0
// stands for that.
std::shared_ptr<const Topology> topology_within(const Model& model, double gap, Cancel cancel = nullptr);

}  // namespace patchlab
