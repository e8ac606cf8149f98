#include "patchlab/render/error_bound.h"

#include <mutex>

#include "patchlab/geometry/bounds.h"
#include "patchlab/scene/limits.h"

namespace patchlab {
namespace {

constexpr int bound_lanes = 8;

// Error along the line of sight opens no gap, but a bump seen head-on still needs vertices to be shaded.
constexpr float depth_share = 0.2F;

// Takes a curve's points to the control values, on each half, of the curve and its first two derivatives.
struct Refinement {
  int samples = 0;
  int blocks = 0;
  int points = 0;
  std::vector<std::array<float, bound_lanes>> weights;

  const std::array<float, bound_lanes>& at(int order, int block, int point) const {
    return weights[(order * blocks + block) * points + point];
  }
  float weight(int order, int sample, int point) const {
    return at(order, sample / bound_lanes, point)[sample % bound_lanes];
  }
};

Refinement make_refinement(int degree) {
  const int common = degree == 0 ? 0 : std::max(degree, 3);
  Refinement r{2 * common + 1, (2 * common + bound_lanes) / bound_lanes, degree + 1, {}};
  r.weights.resize(std::size_t{3} * r.blocks * r.points);
  for (int point = 0; point <= degree; ++point) {
    Bezier curve{std::vector(degree + 1, Vec4(0))};
    curve.points[point].x = 1;
    for (int order = 0; order < 3; ++order, curve = hodograph(curve)) {
      const auto [low, high] = split(elevated(curve, common), 0.5);
      for (int s = 0; s < r.blocks * bound_lanes; ++s) {
        const double value = s <= common ? low.points[s].x : high.points[std::min(s - common, common)].x;
        r.weights[(order * r.blocks + s / bound_lanes) * r.points + point][s % bound_lanes] = static_cast<float>(value);
      }
    }
  }
  return r;
}

const Refinement& refinement(int degree) {
  static std::array<std::pair<std::once_flag, Refinement>, max_degree + 1> cache;
  std::call_once(cache.at(degree).first, [&] { cache[degree].second = make_refinement(degree); });
  return cache[degree].second;
}

}  // namespace

// View space scaled to pixels at the nearest depth, about the patch's first corner.
struct ErrorBound::Lens {
  std::array<float, 3> corner{};
  float focal = 0;  // the nearest depth in these units; 0 for a parallel projection
  std::array<float, 2> max_slope{};
  float depth_weight = 1;
  float margin = 1;

  // The dot products of the derivatives a, b and c as they appear on screen at the points p.
  template <class Vector>
  Block see(const Vector& p, const Vector& a, const Vector& b, const Vector& c) const {
    Lanes slope_x{};
    Lanes slope_y{};
    Lanes gain;
    gain.fill(margin * margin);
    if (focal > 0) {
#pragma omp simd
      for (int k = 0; k < bound_lanes; ++k) {
        const float depth = p[2][k] + corner[2];
        const float inverse = 1 / (depth > focal ? depth : focal);
        const auto limited = [](float x, float limit) { return x > limit ? limit : x < -limit ? -limit : x; };
        slope_x[k] = limited((p[0][k] + corner[0]) * inverse, max_slope[0]);
        slope_y[k] = limited((p[1][k] + corner[1]) * inverse, max_slope[1]);
        gain[k] *= focal * inverse * focal * inverse;
      }
    }
    Block out;
#pragma omp simd
    for (int k = 0; k < bound_lanes; ++k) {
      const auto seen_dot = [&](const Vector& m, const Vector& n) {
        return gain[k] *
               ((m[0][k] - slope_x[k] * m[2][k]) * (n[0][k] - slope_x[k] * n[2][k]) +
                (m[1][k] - slope_y[k] * m[2][k]) * (n[1][k] - slope_y[k] * n[2][k]) + depth_weight * m[2][k] * n[2][k]);
      };
      out.aa[k] = seen_dot(a, a);
      out.bb[k] = seen_dot(b, b);
      out.cc[k] = seen_dot(c, c);
      out.ab[k] = seen_dot(a, b);
      out.ac[k] = seen_dot(a, c);
      out.bc[k] = seen_dot(b, c);
    }
    return out;
  }
};

template <int Coordinates>
void ErrorBound::sample(int degree_u, int degree_v, const Lens& lens) {
  const Refinement& in_u = refinement(degree_u);
  const Refinement& in_v = refinement(degree_v);
  const int rows = degree_v + 1;
  rows_.resize(std::size_t{3} * Coordinates * rows);
  blocks_.resize(static_cast<std::size_t>(in_u.blocks) * in_v.samples);
  const auto row = [&](int order, int c, int j) -> Lanes& { return rows_[(j * 3 + order) * Coordinates + c]; };

  for (int block = 0; block < in_u.blocks; ++block) {
    for (int j = 0; j < rows; ++j) {
      for (int order = 0; order < 3; ++order) {
        std::array<Lanes, Coordinates> sum{};
        for (int i = 0; i <= degree_u; ++i) {
          const Lanes& weights = in_u.at(order, block, i);
          const std::array<float, 4>& p = points_[j * (degree_u + 1) + i];
          for (int c = 0; c < Coordinates; ++c) {
#pragma omp simd
            for (int k = 0; k < bound_lanes; ++k) sum[c][k] += p[c] * weights[k];
          }
        }
        for (int c = 0; c < Coordinates; ++c) row(order, c, j) = sum[c];
      }
    }

    for (int s = 0; s < in_v.samples; ++s) {
      using Vector = std::array<Lanes, Coordinates>;
      const auto derivative = [&](int order_u, int order_v) {
        Vector sum{};
        for (int j = 0; j < rows; ++j) {
          const float weight = in_v.weight(order_v, s, j);
          for (int c = 0; c < Coordinates; ++c) {
            const Lanes& values = row(order_u, c, j);
#pragma omp simd
            for (int k = 0; k < bound_lanes; ++k) sum[c][k] += weight * values[k];
          }
        }
        return sum;
      };
      Vector p = derivative(0, 0);
      Vector a = derivative(2, 0);
      Vector b = derivative(1, 1);
      Vector c = derivative(0, 2);
      if constexpr (Coordinates == 4) {  // the quotient rule
        const Vector hu = derivative(1, 0);
        const Vector hv = derivative(0, 1);
        for (int x = 0; x < 3; ++x) {
#pragma omp simd
          for (int k = 0; k < bound_lanes; ++k) {
            const float inverse = 1 / p[3][k];
            const float value = p[x][k] *= inverse;
            const float du = (hu[x][k] - hu[3][k] * value) * inverse;
            const float dv = (hv[x][k] - hv[3][k] * value) * inverse;
            a[x][k] = (a[x][k] - 2 * hu[3][k] * du - a[3][k] * value) * inverse;
            b[x][k] = (b[x][k] - hu[3][k] * dv - hv[3][k] * du - b[3][k] * value) * inverse;
            c[x][k] = (c[x][k] - 2 * hv[3][k] * dv - c[3][k] * value) * inverse;
          }
        }
      }

      blocks_[block * in_v.samples + s] = lens.see(p, a, b, c);
    }
  }
}

void ErrorBound::measure(const Patch& patch, const View& view, double nearest) {
  const double pixels = view.pixels_per_unit(nearest);
  const Vec3 corner = cartesian(patch.points[0]);
  const double unit = 1 / patch.points[0].w;
  points_.resize(patch.points.size());
  for (std::size_t i = 0; i < points_.size(); ++i) {
    const Vec3 p = view.rotate(Vec3(relative_to(patch.points[i], corner))) * (pixels * unit);
    points_[i] = {static_cast<float>(p.x), static_cast<float>(p.y), static_cast<float>(p.z),
                  static_cast<float>(patch.points[i].w * unit)};
  }
  Lens lens;
  lens.depth_weight = nearest > 0 ? depth_share * depth_share : 1;
  if (!view.orthographic) {
    const Vec3 seen = view.to_view(corner) * pixels;
    for (int c = 0; c < 3; ++c) lens.corner[c] = static_cast<float>(seen[c]);
    for (int c = 0; c < 2; ++c) lens.max_slope[c] = static_cast<float>(view.size[c] / 2 / view.focal);
    lens.focal = static_cast<float>(view.focal);
  }
  if (is_polynomial(patch.points)) return sample<3>(patch.degree_u, patch.degree_v, lens);
  // The quotient rule on control values is not a convex combination, and can fall this much short.
  lens.margin = static_cast<float>(1 + 0.06 * (std::min(weight_ratio(patch), 4.0) - 1));
  sample<4>(patch.degree_u, patch.degree_v, lens);
}

float ErrorBound::error(float du, float dv) const {
  // Along a side of the box the second derivative is a quadratic Bézier curve with the points A, A + B, A + 2 B + C,
  // where each is scaled by its steps and B takes either sign. Its hull covers every direction in the box.
  const float a = du * du;
  const float b = du * dv;
  const float c = dv * dv;
  Lanes worst{};
  for (const Block& s : blocks_) {
#pragma omp simd
    for (int k = 0; k < bound_lanes; ++k) {
      const auto larger = [](float x, float y) { return x > y ? x : y; };
      const float aa = a * a * s.aa[k];
      const float bb = b * b * s.bb[k];
      const float cc = c * c * s.cc[k];
      const float ab = 2 * a * b * s.ab[k];
      const float bc = 2 * b * c * s.bc[k];
      const float diagonal = aa + cc + 2 * a * c * s.ac[k] + 4 * bb + 2 * std::abs(ab + bc);
      worst[k] = larger(worst[k], larger(diagonal, bb + larger(aa + std::abs(ab), cc + std::abs(bc))));
    }
  }
  return std::sqrt(*std::max_element(worst.begin(), worst.end())) / 8;
}

std::array<float, 3> ErrorBound::bend() const {
  std::array<Lanes, 3> most{};
  for (const Block& s : blocks_) {
    for (int k = 0; k < bound_lanes; ++k) {
      most[0][k] = std::max(most[0][k], s.aa[k]);
      most[1][k] = std::max(most[1][k], s.bb[k]);
      most[2][k] = std::max(most[2][k], s.cc[k]);
    }
  }
  const auto root = [](const Lanes& lanes) { return std::sqrt(*std::max_element(lanes.begin(), lanes.end())); };
  return {root(most[0]), root(most[1]), root(most[2])};
}

std::array<float, 3> bend_of(const Patch& patch, double scale) {
  if (!is_polynomial(patch.points)) {
    constexpr float unknown = std::numeric_limits<float>::infinity();
    if (weight_ratio(patch) > ErrorBound::max_weight_ratio || patch.points.size() > 49)
      return {unknown, unknown, unknown};
    // A parallel view with no nearest depth counts all three directions in full.
    View parallel({.orthographic = true}, 1, 1);
    parallel.focal = scale;
    thread_local ErrorBound bound;
    bound.measure(patch, parallel, 0);
    return bound.bend();
  }
  const Vec3 most = scale * second_derivative_bounds(patch);
  return {static_cast<float>(most.x), static_cast<float>(most.y), static_cast<float>(most.z)};
}

}  // namespace patchlab
