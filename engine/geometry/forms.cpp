#include "patchlab/geometry/forms.h"

namespace patchlab {

std::vector<std::vector<Vec4>> ladder(std::span<const Vec4> points, double t) {
  std::vector<std::vector<Vec4>> rows{{points.begin(), points.end()}};
  while (rows.back().size() > 1) {
    std::vector<Vec4> next(rows.back().size() - 1);
    for (std::size_t i = 0; i < next.size(); ++i) next[i] = glm::mix(rows.back()[i], rows.back()[i + 1], t);
    rows.push_back(std::move(next));
  }
  return rows;
}

Vec4 bernstein_sum(std::span<const Vec4> points, double t) {
  const std::vector<double> basis = bernstein(static_cast<int>(points.size()) - 1, t);
  Vec4 sum(0);
  for (std::size_t i = 0; i < points.size(); ++i) sum += basis[i] * points[i];
  return sum;
}

Vec4 horner(std::span<const Vec4> points, double t) {
  const int n = static_cast<int>(points.size()) - 1;
  Vec4 sum(0);
  double factor = 1;  // C(n, i) t^i
  for (int i = 0; i <= n; ++i) {
    sum = (1 - t) * sum + factor * points[i];
    factor *= t * (n - i) / (i + 1);
  }
  return sum;
}

std::vector<std::vector<double>> basis_matrix(int degree) {
  std::vector matrix(degree + 1, std::vector(degree + 1, 0.0));
  double leading = 1;  // C(n, k)
  for (int k = 0; k <= degree; ++k) {
    double entry = k % 2 == 0 ? leading : -leading;  // (-1)^(k - i) C(n, k) C(k, i)
    for (int i = 0; i <= k; ++i) {
      matrix[k][i] = entry;
      entry = -entry * (k - i) / (i + 1);
    }
    leading = leading * (degree - k) / (k + 1);
  }
  return matrix;
}

Vec4 matrix_form(std::span<const Vec4> points, double t) {
  const auto matrix = basis_matrix(static_cast<int>(points.size()) - 1);
  Vec4 sum(0);
  for (std::size_t i = 0; i < points.size(); ++i) {
    double share = 0;  // (1, t, t^2, ...) times column i
    for (std::size_t k = points.size(); k-- > 0;) share = share * t + matrix[k][i];
    sum += share * points[i];
  }
  return sum;
}

PowerForm::PowerForm(std::span<const Vec4> points) {
  for (const std::vector<double>& row : basis_matrix(static_cast<int>(points.size()) - 1)) {
    Vec4& coefficient = coefficients.emplace_back(0);
    for (std::size_t i = 0; i < points.size(); ++i) coefficient += row[i] * points[i];
  }
}

Vec4 PowerForm::at(double t) const {
  Vec4 sum(0);
  for (std::size_t k = coefficients.size(); k-- > 0;) sum = sum * t + coefficients[k];
  return sum;
}

std::vector<double> rational_basis(std::span<const Vec4> points, double t) {
  std::vector<double> basis = bernstein(static_cast<int>(points.size()) - 1, t);
  const double denominator = de_casteljau(points, t).w;
  for (std::size_t i = 0; i < points.size(); ++i) basis[i] *= points[i].w / denominator;
  return basis;
}

}  // namespace patchlab
