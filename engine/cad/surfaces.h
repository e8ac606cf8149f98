// OpenCASCADE's surfaces as NURBS.
#pragma once

#include <Geom_Surface.hxx>

#include "patchlab/cad/curves.h"

namespace patchlab {

struct LoweredSheet {
  std::array<MappedKnots, 2> along;  // by Direction
  std::vector<ControlPoint> points;
  double error = 0;  // 0 unless the surface has no exact form

  Nurbs nurbs() const { return {{along[0].knots, along[1].knots}, points}; }
  Vec2 map(const Vec2& uv) const { return {along[0](uv.x), along[1](uv.y)}; }
};

// The part over a rectangle of its parameters. The result is checked against the surface itself. Throws Error.
LoweredSheet lower(opencascade::handle<Geom_Surface> surface, Rect range);

}  // namespace patchlab
