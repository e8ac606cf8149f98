// A model's objects as OpenCASCADE's faces and edges, exactly.
#pragma once

#include <TopoDS_Edge.hxx>
#include <TopoDS_Face.hxx>

#include "patchlab/model/model.h"

namespace patchlab {

// A face's edges in space are fitted to its trim curves to this: a ten-millionth of the model.
inline double edge_tolerance(const Model& model) { return model.weld_tolerance() / 30; }

// `flipped` is by patch, from `orient`. Throws Error for what STEP cannot hold.
std::vector<TopoDS_Face> faces_of(const Model& model, Index object, const std::vector<bool>& flipped);
TopoDS_Edge edge_of(const Model& model, Index curve);

}  // namespace patchlab
