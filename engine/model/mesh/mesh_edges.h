// Where a mesh has its positions on the coedges of faces. Both sides of an edge get the same ones.
#pragma once

#include "patchlab/model/mesh/mesh_grid.h"
#include "patchlab/model/model.h"

namespace patchlab {

struct CoedgeStop {
  Index patch;
  Vec2 uv;
  Index position;
};

// Both return the number of a position. The second is for one that whole patches may have a corner at too.
struct PositionSink {
  std::function<Index(const Vec3&)> add;
  std::function<Index(const Vec3&)> weld;
};

// For each coedge, in its order. There is one wherever a coedge crosses a line of `grids`, which are by patch, so the
// step from each to the next stays in one cell. Stops within `least_step` of each other share a position. A coedge that
// is a patch's side has stops only where it meets a face.
std::vector<std::vector<CoedgeStop>> place_coedge_stops(const Model& model, std::span<const GridLines> grids,
                                                        double tolerance, double least_step,
                                                        const PositionSink& positions);

}  // namespace patchlab
