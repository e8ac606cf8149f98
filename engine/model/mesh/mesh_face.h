// Cuts a face into the cells of its patches' grids, and fills each with triangles.
#pragma once

#include "patchlab/model/mesh/mesh_edges.h"

namespace patchlab {

// Anticlockwise in (u, v), and all on one patch.
using FaceTriangleVisitor = std::function<void(const std::array<CoedgeStop, 3>&)>;

// `grids` are by patch and `stops` by coedge, both of the whole model.
void mesh_face(const Model& model, Index object, std::span<const GridLines> grids,
               std::span<const std::vector<CoedgeStop>> stops, const PositionSink& positions,
               const FaceTriangleVisitor& visit);

}  // namespace patchlab
