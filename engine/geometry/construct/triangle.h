// Triangular Bézier patches as tensor patches with one collapsed edge.
#pragma once

#include "patchlab/geometry/patch.h"

namespace patchlab {

// `points` holds rows of degree + 1, degree, ... 1 points. The result at (u, v) is exactly the triangle at the
// barycentric coordinates ((1 - u)(1 - v), u (1 - v), v).
Patch from_triangle(int degree, std::span<const Vec4> points);

}  // namespace patchlab
