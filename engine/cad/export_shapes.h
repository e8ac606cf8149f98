// A model's objects as OpenCASCADE's faces and edges, exactly.
#pragma once

#include <Geom_BSplineCurve.hxx>
#include <Geom_BSplineSurface.hxx>

#include "patchlab/cad/face_builder.h"

namespace patchlab {

opencascade::handle<Geom_BSplineSurface> surface_of(const Nurbs& nurbs);
// One curve over 0 to 1 from segments with positive weights, which share that range as `lengths` do.
opencascade::handle<Geom_BSplineCurve> joined(const std::vector<Bezier>& segments, const std::vector<double>& lengths);

// `flipped` is by patch, from `orient`. With `by_patch`, a whole NURBS gives a face for each span. Throws Error for
// what STEP cannot hold.
std::vector<TopoDS_Face> faces_of(const Model& model, Index object, const std::vector<bool>& flipped,
                                  FaceBuilder& builder, bool by_patch);
TopoDS_Edge edge_of(const Model& model, Index curve);

}  // namespace patchlab
