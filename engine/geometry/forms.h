// The other ways to evaluate a Bézier curve, beside de Casteljau's, and the steps of his.
#pragma once

#include "patchlab/geometry/bezier.h"

namespace patchlab {

// Every row of de Casteljau's triangle, from the control points down to the one point on the curve.
std::vector<std::vector<Vec4>> ladder(std::span<const Vec4> points, double t);

Vec4 bernstein_sum(std::span<const Vec4> points, double t);

// Horner's scheme in Bernstein form: O(n), and as accurate as de Casteljau's.
Vec4 horner(std::span<const Vec4> points, double t);

// Entry [k][i] is the coefficient of t^k in B(i, degree).
std::vector<std::vector<double>> basis_matrix(int degree);

// These two cancel large terms of opposite sign, and lose about half a digit for each degree.
Vec4 matrix_form(std::span<const Vec4> points, double t);

struct PowerForm {
  explicit PowerForm(std::span<const Vec4> points);
  Vec4 at(double t) const;

  std::vector<Vec4> coefficients;  // of 1, t, t^2, ...
};

// w[i] B(i, n)(t) over the sum of them all: each point's share of the curve's point.
std::vector<double> rational_basis(std::span<const Vec4> points, double t);

}  // namespace patchlab
