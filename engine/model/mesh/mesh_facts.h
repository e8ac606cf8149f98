// What a slicer will find in a mesh.
#pragma once

#include "patchlab/model/mesh/mesh.h"

namespace patchlab {

struct MeshFacts {
  Box bounds;
  std::size_t shells = 0;         // of triangles that hang together
  double volume = 0;              // if it is closed. Where parts overlap, each counts
  std::size_t open_edges = 0;     // of triangles, without a partner that runs the other way
  std::size_t crowded_edges = 0;  // at which more than two meet
};

MeshFacts facts_of(const Mesh& mesh);

struct MeshShells {
  std::vector<Index> of_triangle;
  std::vector<double> volumes;  // of each; a cavity's is negative
};

MeshShells shells_of(const Mesh& mesh);

}  // namespace patchlab
