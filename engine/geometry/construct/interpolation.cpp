#include "patchlab/geometry/construct/interpolation.h"

#include "patchlab/geometry/scratch.h"

namespace patchlab {

// Newton's form of the polynomial is multiplied out in the Bernstein basis.
Bezier interpolated(std::span<const Vec3> values) {
  const int degree = static_cast<int>(values.size()) - 1;
  Scratch<double> places(values.size());
  Scratch<Vec3> differences(values);
  for (int k = 0; k <= degree; ++k) places[k] = chebyshev_place(k, degree);
  for (int order = 1; order <= degree; ++order) {
    for (int k = degree; k >= order; --k)
      differences[k] = (differences[k] - differences[k - 1]) / (places[k] - places[k - order]);
  }
  Bezier sum{std::vector<Vec4>(values.size(), Vec4(differences[degree], 1))};
  for (int n = 1; n <= degree; ++n) {
    const int k = degree - n;
    for (int i = n; i >= 0; --i) {
      const double share = static_cast<double>(i) / n;
      const Vec3 rising = i > 0 ? (1 - places[k]) * share * Vec3(sum.points[i - 1]) : Vec3(0);
      sum.points[i] = Vec4(differences[k] + rising - places[k] * (1 - share) * Vec3(sum.points[i]), 1);
    }
  }
  sum.points.back() = Vec4(values.back(), 1);
  return sum;
}

}  // namespace patchlab
