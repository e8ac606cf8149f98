// OpenCASCADE's surfaces as NURBS.
#pragma once

#include <Geom_Surface.hxx>

#include "patchlab/cad/curves.h"

namespace patchlab {

// The part over a rectangle of its parameters. The result is checked against the surface itself. Throws Error.
LoweredSheet lower(opencascade::handle<Geom_Surface> surface, Rect range);

}  // namespace patchlab
