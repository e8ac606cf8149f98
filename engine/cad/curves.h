// OpenCASCADE's curves as exact NURBS.
#pragma once

#include <Geom_Curve.hxx>

#include "patchlab/geometry/construct/lowered.h"

namespace patchlab {

// The part between two rising parameters. Throws Error.
LoweredCurve lower(opencascade::handle<Geom_Curve> curve, double from, double to);

}  // namespace patchlab
