#include "patchlab/geometry/construct/triangle.h"

namespace patchlab {

Patch from_triangle(int degree, std::span<const Vec4> points) {
  Patch patch{degree, degree, {}};
  for (int length = degree + 1; length > 0; --length) {
    const Bezier row = elevated(Bezier{{points.begin(), points.begin() + length}}, degree);
    patch.points.insert(patch.points.end(), row.points.begin(), row.points.end());
    points = points.subspan(length);
  }
  return patch;
}

}  // namespace patchlab
