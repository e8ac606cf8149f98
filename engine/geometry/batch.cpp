#include "patchlab/geometry/batch.h"

#include <cstring>

#include "patchlab/geometry/differential.h"
#include "patchlab/geometry/widest_lanes.h"

namespace patchlab {
namespace {

// Samples handled at once: few enough to stay in registers.
constexpr std::size_t batch_lanes = 4;
using Doubles = LanesOf<double, batch_lanes>;

Doubles load(const double* from) {
  Doubles lanes;
  std::memcpy(static_cast<void*>(&lanes), from, sizeof lanes);
  return lanes;
}

void store(const Doubles& lanes, double* to) { std::memcpy(to, &lanes, sizeof lanes); }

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
      std::array<Doubles, Coordinates> p{};
      std::array<Doubles, Coordinates> du{};
      std::array<Doubles, Coordinates> dv{};
      for (int j = 0; j <= patch.degree_v; ++j) {
        const double basis = in_v_.values[j * v_stride + row];
        const double basis_slope = in_v_.slopes[j * v_stride + row];
        for (int c = 0; c < Coordinates; ++c) {
          const double* value = &rows_[j * row_size + stride * 2 * c + first];
          p[c] += basis * load(value);
          du[c] += basis * load(value + stride);
          dv[c] += basis_slope * load(value);
        }
      }
      if constexpr (Coordinates == 4) {
        const Doubles inverse = 1 / p[3];
        for (int c = 0; c < 3; ++c) {
          p[c] *= inverse;
          du[c] = (du[c] - p[c] * du[3]) * inverse;
          dv[c] = (dv[c] - p[c] * dv[3]) * inverse;
        }
      }
      const std::array cross{du[1] * dv[2] - du[2] * dv[1], du[2] * dv[0] - du[0] * dv[2],
                             du[0] * dv[1] - du[1] * dv[0]};
      const Doubles square = cross[0] * cross[0] + cross[1] * cross[1] + cross[2] * cross[2];
      const Doubles area{std::sqrt(square[0]), std::sqrt(square[1]), std::sqrt(square[2]), std::sqrt(square[3])};
      const Doubles inverse = 1 / area;
      const std::size_t at = row * us_.size() + first;
      for (int c = 0; c < 3; ++c) {
        store(p[c] + origin[c], &results_[c][at]);
        store(cross[c] * inverse, &results_[3 + c][at]);
      }
      store(area, &results_[6][at]);
    }
  }
}

void BatchEvaluator::evaluate(const Patch& patch) {
  in_u_.prepare(patch.degree_u, us_);
  in_v_.prepare(patch.degree_v, vs_);
  with_widest_lanes([&] { is_polynomial(patch.points) ? evaluate_rows<3>(patch) : evaluate_rows<4>(patch); });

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
