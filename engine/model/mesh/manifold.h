// Mends the places where the meshes of a solid's faces, each sound alone, do not make a manifold together.
#pragma once

#include "patchlab/model/mesh/mesh.h"

namespace patchlab {

// Positions below `edge_positions` lie on the model's edges. Afterwards no two positions of one shell are within
// `resolution` in every coordinate, so a reader that joins triangles by their corners finds the same mesh.
void make_manifold(Mesh& mesh, const Model& model, Index edge_positions, double resolution);

}  // namespace patchlab
