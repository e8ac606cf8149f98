// Writes the curves in space that STEP wants for edges, which PatchLab holds only as trim curves, and curves that stand
// alone.
#pragma once

#include "patchlab/io/step/write/face_surfaces.h"

namespace patchlab::step {

// It runs the edge's way. A line, a circle and an ellipse are written as such, and a short run along a plane or an
// iso-line exactly. Any other is fitted to 1e-7 of the part, or to a quarter of the edge's gap if that is more.
// `surfaces` are those of its faces.
Label write_edge_curve(const Model& model, const Edge& edge, std::span<const WrittenSurface* const> surfaces,
                       EntityWriter& out);

Label write_loose_curve(const Geometry& curve, const std::string& name, EntityWriter& out);

}  // namespace patchlab::step
