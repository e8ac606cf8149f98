// The overlays, one function each, and the tracing that they share.
#pragma once

#include "patchlab/render/overlays/overlays.h"

namespace patchlab {

void sketch_grid(Sketch& sketch, const Frame& frame, double ground);
void sketch_axes(Sketch& sketch, const Frame& frame);
void sketch_legend(Sketch& sketch, const Frame& frame);
void sketch_seam_legend(Sketch& sketch, const Frame& frame, const SeamReport& report);
void sketch_nets(Sketch& sketch, const Frame& frame, const Annotations& annotations);
void sketch_surface_lines(Sketch& sketch, const Frame& frame, const Overlays& overlays);

void sketch_knots(Sketch& sketch, const Frame& frame, std::span<const Index> selected, bool of_all);
void sketch_combs(Sketch& sketch, const Frame& frame, const Overlays& overlays, std::span<const Index> selected);
void sketch_seams(Sketch& sketch, const Frame& frame, const SeamReport& report);
void sketch_cut(Sketch& sketch, const Frame& frame, const Plane& plane);
void sketch_construction(Sketch& sketch, const Frame& frame, const Construction& construction,
                         std::span<const PointRef> selected);

// Plots in the picture's corner. `slot` counts them from the left. `highlighted` indexes the curve's points.
void plot_basis(Sketch& sketch, const Frame& frame, int slot, const Bezier& curve, double t,
                std::optional<int> highlighted);
// The same for a NURBS's u. `at` runs from 0 to 1 evenly by span.
void plot_bspline_basis(Sketch& sketch, const Frame& frame, int slot, const Knots& knots, double at,
                        std::optional<int> highlighted);
void plot_hodograph(Sketch& sketch, const Frame& frame, int slot, const Bezier& curve, double t);

// The part of a curve that is in view, within a quarter of a pixel.
void trace(Sketch& sketch, const View& view, const Bezier& curve, const Ink& ink, double width, Layer layer);

void trace(Sketch& sketch, const Frame& frame, const EdgeSpan& span, const Ink& ink, double width);

// What trimming leaves of the curve that runs in `direction` on a patch while its other parameter stays at `fixed`.
std::vector<Bezier> kept_section(const Model& model, Index patch, Direction direction, double fixed);

// The patches in view that span at least this many pixels. Lines on smaller ones would only hide the surface.
std::vector<Index> prominent_patches(const Frame& frame, double pixels);

// How many pixels the box's diagonal spans; infinite if it reaches the eye.
double size_on_screen(const View& view, const Box& box);

}  // namespace patchlab
