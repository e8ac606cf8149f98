#include "patchlab/geometry/batch.h"

#include "patchlab/geometry/differential.h"

namespace patchlab {
namespace {

// Samples handled at once: few enough to stay in registers.
constexpr std::size_t batch_lanes = 4;
using Lanes = std::array<double, batch_lanes>;

std::size_t padded(std::size_t count) { return (count + batch_lanes - 1) / batch_lanes * batch_lanes; }

}  // namespace

std::vector<double> even_parameters(int segments) {
  std::vector<double> parameters(segments + 1);
  for (int i = 0; i <= segments; ++i) parameters[i] = static_cast<double>(i) / segments;
  return parameters;
}

void BatchEvaluator::Bases::prepare(int wanted, const std::vector<double>& parameters) {
  if (degree == wanted) return;
  degree = wanted;
  const std::size_t stride = padded(parameters.size());
  values.assign((degree + 1) * stride, 0.0);
  slopes.assign((degree + 1) * stride, 0.0);
  for (std::size_t k = 0; k < stride; ++k) {
    const double t = parameters[std::min(k, parameters.size() - 1)];
    const std::vector<double> basis = bernstein(degree, t);
    const std::vector<double> lower = bernstein(degree - 1, t);
    for (int i = 0; i <= degree; ++i) {
      values[i * stride + k] = basis[i];
      slopes[i * stride + k] = degree * ((i > 0 ? lower[i - 1] : 0) - (i < degree ? lower[i] : 0));
    }
  }
}

BatchEvaluator::BatchEvaluator(std::vector<double> us, std::vector<double> vs)
    : us_(std::move(us)), vs_(std::move(vs)) {
  for (std::vector<double>& result : results_) result.resize(size() + batch_lanes);
}

template <int Coordinates>
void BatchEvaluator::evaluate_rows(const Patch& patch) {
  const std::size_t stride = padded(us_.size());
  const std::size_t v_stride = padded(vs_.size());
  const Vec3 origin = cartesian(patch.points[0]);  // keeps the digits of a patch far from the world's origin
  const double scale = 1 / patch.points[0].w;

  // First every row of the net becomes its values and slopes at all u.
  const std::size_t row_size = stride * 2 * Coordinates;
  rows_.assign((patch.degree_v + 1) * row_size, 0.0);
  for (int j = 0; j <= patch.degree_v; ++j) {
    for (int i = 0; i <= patch.degree_u; ++i) {
      const Vec4 p = scale * relative_to(patch.at(i, j), origin);
      const double* basis = &in_u_.values[i * stride];
      const double* basis_slope = &in_u_.slopes[i * stride];
      for (int c = 0; c < Coordinates; ++c) {
        double* __restrict value = &rows_[j * row_size + stride * 2 * c];
        double* __restrict slope = value + stride;
        const double coordinate = p[c];
        for (std::size_t k = 0; k < stride; ++k) {
          value[k] += coordinate * basis[k];
          slope[k] += coordinate * basis_slope[k];
        }
      }
    }
  }

  for (std::size_t row = 0; row < vs_.size(); ++row) {
    for (std::size_t first = 0; first < stride; first += batch_lanes) {
      std::array<Lanes, Coordinates> p;
      std::array<Lanes, Coordinates> du;
      std::array<Lanes, Coordinates> dv;
      for (int c = 0; c < Coordinates; ++c) {
        Lanes sum{};
        Lanes sum_du{};
        Lanes sum_dv{};
        for (int j = 0; j <= patch.degree_v; ++j) {
          const double* value = &rows_[j * row_size + stride * 2 * c + first];
          const double basis = in_v_.values[j * v_stride + row];
          const double basis_slope = in_v_.slopes[j * v_stride + row];
#pragma omp simd
          for (std::size_t k = 0; k < batch_lanes; ++k) {
            sum[k] += basis * value[k];
            sum_du[k] += basis * value[stride + k];
            sum_dv[k] += basis_slope * value[k];
          }
        }
        p[c] = sum;
        du[c] = sum_du;
        dv[c] = sum_dv;
      }
      if constexpr (Coordinates == 4) {
#pragma omp simd
        for (std::size_t k = 0; k < batch_lanes; ++k) {
          const double inverse = 1 / p[3][k];
          for (int c = 0; c < 3; ++c) {
            p[c][k] *= inverse;
            du[c][k] = (du[c][k] - p[c][k] * du[3][k]) * inverse;
            dv[c][k] = (dv[c][k] - p[c][k] * dv[3][k]) * inverse;
          }
        }
      }
      const std::size_t at = row * us_.size() + first;
#pragma omp simd
      for (std::size_t k = 0; k < batch_lanes; ++k) {
        const double x = du[1][k] * dv[2][k] - du[2][k] * dv[1][k];
        const double y = du[2][k] * dv[0][k] - du[0][k] * dv[2][k];
        const double z = du[0][k] * dv[1][k] - du[1][k] * dv[0][k];
        const double area = std::sqrt(x * x + y * y + z * z);
        const double inverse = 1 / area;
        results_[0][at + k] = p[0][k] + origin.x;
        results_[1][at + k] = p[1][k] + origin.y;
        results_[2][at + k] = p[2][k] + origin.z;
        results_[3][at + k] = x * inverse;
        results_[4][at + k] = y * inverse;
        results_[5][at + k] = z * inverse;
        results_[6][at + k] = area;
      }
    }
  }
}

void BatchEvaluator::evaluate(const Patch& patch) {
  in_u_.prepare(patch.degree_u, us_);
  in_v_.prepare(patch.degree_v, vs_);
  if (is_polynomial(patch.points)) {
    evaluate_rows<3>(patch);
  } else {
    evaluate_rows<4>(patch);
  }

  // Where the area element is lost in rounding, the reference supplies the limit normal.
  double size_of_net = 0;
  const Vec3 origin = cartesian(patch.points[0]);
  for (const Vec4& p : patch.points) size_of_net = std::max(size_of_net, max_norm(Vec3(relative_to(p, origin))));
  const double floor = 1e-4 * std::pow(size_of_net / patch.points[0].w, 2);
  for (std::size_t k = 0; k < size(); ++k) {
    if (results_[6][k] > floor) continue;
    const Vec3 limit = patchlab::normal(patch, {us_[k % us_.size()], vs_[k / us_.size()]});
    for (int c = 0; c < 3; ++c) results_[3 + c][k] = limit[c];
  }
}

}  // namespace patchlab
