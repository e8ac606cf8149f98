// OpenCASCADE's faces as trimmed NURBS, with the file's own curves in the surface's parameters.
#pragma once

#include <TopoDS_Edge.hxx>
#include <TopoDS_Face.hxx>

#include <functional>

#include "patchlab/geometry/nurbs.h"

namespace patchlab {

struct LoweredFace {
  Nurbs nurbs;       // du x dv points out of its solid
  double error = 0;  // of its surface, or 0 if that is exact
};

// Gives the number that TrimCurve::edge is to have.
using EdgeNumbers = std::function<std::uint32_t(const TopoDS_Edge&)>;

// Throws Error, or what OpenCASCADE does.
LoweredFace lower(const TopoDS_Face& face, const EdgeNumbers& number_of);

// A mirrored face is turned over, so that it still faces out.
void transform(Nurbs& nurbs, const gp_Trsf& motion);

}  // namespace patchlab
