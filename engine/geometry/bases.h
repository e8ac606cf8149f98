// The Bernstein basis and its slopes at one parameter, for inner loops.
#pragma once

#include <array>
#include <utility>

#include "patchlab/geometry/vector.h"

namespace patchlab {

// These sums are several times as quick as de Casteljau's algorithm, and take no memory from the heap.
struct BernsteinBases {
  static constexpr int most_points = 41;  // of the highest degree that a scene may have

  BernsteinBases(int degree, double t) {
    values[0] = 1;
    slopes[0] = 0;
    for (int n = 1; n <= degree; ++n) {
      double below = 0;
      values[n] = 0;
      for (int i = 0; i <= n; ++i) {
        slopes[i] = n * (below - values[i]);
        const double raised = t * below + (1 - t) * values[i];
        below = std::exchange(values[i], raised);
      }
    }
  }

  // The sum of the points from `first` on, and its slope.
  std::pair<Vec4, Vec4> apply(const Vec4* first, int degree, int stride = 1) const {
    std::pair sums(Vec4(0), Vec4(0));
    for (int i = 0; i <= degree; ++i) {
      sums.first += values[i] * first[i * stride];
      sums.second += slopes[i] * first[i * stride];
    }
    return sums;
  }

  std::array<double, most_points> values;
  std::array<double, most_points> slopes;
};

// The quotient rule.
inline Vec3 slope_of(const Vec4& value, const Vec4& slope) {
  return (Vec3(slope) - slope.w * cartesian(value)) / value.w;
}

}  // namespace patchlab
