// Chooses the lines of a patch's grid for a mesh, by distance from the surface and so whatever its speed.
#pragma once

#include <optional>

#include "patchlab/geometry/trim/trim_region.h"

namespace patchlab {

// Rising parameters from 0 to 1, by Direction.
using GridLines = std::array<std::vector<double>, 2>;

// However wide the tolerance, a circle gets this many sides.
constexpr int least_sides = 12;

// Adds lines until no row or column turns much more in one step than such a polygon does. It adds no step that is
// shorter than `shortest`.
void keep_round(const Patch& patch, double shortest, GridLines& lines);

// Filling a cell takes time with the square of its holes. So a patch with many gets lines that leave a few in each.
void part_holes(const Patch& patch, const TrimRegion& region, std::size_t holes, GridLines& lines);

// Every triangle between points of one cell is within `tolerance` of the surface. Nothing if that would take more than
// `most_cells`. Throws Error if a double cannot hold the parameters that it would take.
std::optional<GridLines> mesh_grid(const Patch& patch, double tolerance, double most_cells);

}  // namespace patchlab
