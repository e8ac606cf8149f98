#include "patchlab/render/error_bound.h"

#include "patchlab/geometry/bounds.h"
#include "patchlab/render/refinement.h"

namespace patchlab {
namespace {

// Error along the line of sight opens no gap, but a bump seen head-on still needs vertices to be shaded.
constexpr float depth_share = 0.2F;

// A triangle's error is an average of second derivatives over it, so those at the very rim of a patch count for little.
// For cubics, the rim is this share of a step wide and counts this much. Wider or less, and the bound can fail.
constexpr float rim_width = 0.3F;
constexpr float rim_share = 0.1F;

// Each half of a cubic has four.
constexpr int cubic_samples = 7;

float larger(float x, float y) { return x > y ? x : y; }

// A bound on a cubic from t to 1: the largest of that part's control values.
float largest_after(float t, float c0, float c1, float c2, float c3) {
  const auto mix = [t](float x, float y) { return x + t * (y - x); };
  const float c12 = mix(c1, c2);
  const float c23 = mix(c2, c3);
  const float c123 = mix(c12, c23);
  return larger(larger(mix(mix(mix(c0, c1), c12), c123), c123), larger(c23, c3));
}

// A bound on both halves of a cubic, without the rims that this step leaves out.
template <class SampleAt>
float largest_inside(float step, const SampleAt& c) {
  const float t = 2 * rim_width * (step < 1 ? step : 1);
  return larger(largest_after(t, c(0), c(1), c(2), c(3)), largest_after(t, c(6), c(5), c(4), c(3)));
}

Lanes larger(const Lanes& x, const Lanes& y) {
  Lanes result;
#pragma omp simd
  for (int k = 0; k < lane_count; ++k) result[k] = larger(x[k], y[k]);
  return result;
}

float largest_of(const Lanes& lanes) {
  std::array<float, 4> half;
  for (int k = 0; k < 4; ++k) half[k] = larger(lanes[k], lanes[k + 4]);
  return larger(larger(half[0], half[2]), larger(half[1], half[3]));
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
      for (int k = 0; k < lane_count; ++k) {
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
    for (int k = 0; k < lane_count; ++k) {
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

// `Bicubic` only tells the compiler the sizes.
template <int Coordinates, bool Bicubic>
void ErrorBound::sample(const Patch& patch, const Lens& lens) {
  const Refinement& in_u = refinement(patch.degree_u);
  const Refinement& in_v = refinement(patch.degree_v);
  const int columns = Bicubic ? 4 : in_u.points;
  const int rows = Bicubic ? 4 : in_v.points;
  const int blocks = Bicubic ? 1 : in_u.blocks;
  const int samples = Bicubic ? cubic_samples : in_v.samples;
  rows_.resize(std::size_t{3} * Coordinates * rows);
  blocks_.resize(static_cast<std::size_t>(blocks) * samples);
  const auto row = [&](int order, int c, int j) -> Lanes& { return rows_[(j * 3 + order) * Coordinates + c]; };

  for (int block = 0; block < blocks; ++block) {
    for (int j = 0; j < rows; ++j) {
      for (int order = 0; order < 3; ++order) {
        std::array<Lanes, Coordinates> sum{};
        for (int i = 0; i < columns; ++i) {
          const Lanes& weights = in_u.at(order, block, i);
          const std::array<float, 4>& p = points_[j * columns + i];
          for (int c = 0; c < Coordinates; ++c) {
#pragma omp simd
            for (int k = 0; k < lane_count; ++k) sum[c][k] += p[c] * weights[k];
          }
        }
        for (int c = 0; c < Coordinates; ++c) row(order, c, j) = sum[c];
      }
    }

    for (int s = 0; s < samples; ++s) {
      using Vector = std::array<Lanes, Coordinates>;
      const auto derivative = [&](int order_u, int order_v) {
        Vector sum{};
        for (int j = 0; j < rows; ++j) {
          const float weight = in_v.weight(order_v, s, j);
          for (int c = 0; c < Coordinates; ++c) {
            const Lanes& values = row(order_u, c, j);
#pragma omp simd
            for (int k = 0; k < lane_count; ++k) sum[c][k] += weight * values[k];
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
          for (int k = 0; k < lane_count; ++k) {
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

      blocks_[block * samples + s] = lens.see(p, a, b, c);
    }
  }
  find_bend();
}

void ErrorBound::find_bend() {
  std::array<Lanes, 3> most{};
  for (const Block& s : blocks_) most = {larger(most[0], s.aa), larger(most[1], s.bb), larger(most[2], s.cc)};
  for (int i = 0; i < 3; ++i) bend_[i] = std::sqrt(largest_of(most[i]));
}

void ErrorBound::measure(const Patch& patch, const View& view, double nearest, bool is_compact) {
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
  const bool polynomial = is_polynomial(patch.points);
  const auto [lower, higher] = std::minmax(patch.degree_u, patch.degree_v);
  is_compact_cubic_ = is_compact && polynomial && lower >= 1 && higher <= 3;
  if (polynomial && lower == 3 && higher == 3) return with_widest_lanes([&] { sample<3, true>(patch, lens); });
  if (polynomial) return with_widest_lanes([&] { sample<3, false>(patch, lens); });
  // The quotient rule on control values is not a convex combination, and can fall this much short.
  lens.margin = static_cast<float>(1 + 0.06 * (std::min(weight_ratio(patch), 4.0) - 1));
  with_widest_lanes([&] { sample<4, false>(patch, lens); });
}

// Along a side of the box the second derivative is a quadratic Bézier curve with the points A, A + B, A + 2 B + C,
// where each is scaled by its steps and B takes either sign. Its hull covers every direction in the box.
Lanes ErrorBound::Block::squared_errors(float du, float dv) const {
  const float a = du * du / 8;
  const float b = du * dv / 8;
  const float c = dv * dv / 8;
  Lanes squares;
#pragma omp simd
  for (int k = 0; k < lane_count; ++k) {
    const float uu = a * a * aa[k];
    const float twist = b * b * bb[k];
    const float vv = c * c * cc[k];
    const float with_u = 2 * a * b * ab[k];
    const float with_v = 2 * b * c * bc[k];
    const float diagonal = uu + vv + 2 * a * c * ac[k] + 4 * twist + 2 * std::abs(with_u + with_v);
    squares[k] = larger(diagonal, twist + larger(uu + std::abs(with_u), vv + std::abs(with_v)));
  }
  return squares;
}

float ErrorBound::largest_error(float du, float dv) const {
  Lanes worst{};
  for (const Block& block : blocks_) worst = larger(worst, block.squared_errors(du, dv));
  return std::sqrt(largest_of(worst));
}

// Squared lengths are convex, so they can be cut down to the inside as if they were control values themselves.
float ErrorBound::error_inside_rim(float du, float dv) const {
  std::array<Lanes, cubic_samples> squares;
  for (int s = 0; s < cubic_samples; ++s) squares[s] = blocks_[s].squared_errors(du, dv);
  Lanes anywhere = squares[0];
  Lanes inside_v;
#pragma omp simd
  for (int k = 0; k < lane_count; ++k) {
    for (int s = 1; s < cubic_samples; ++s) anywhere[k] = larger(anywhere[k], squares[s][k]);
    inside_v[k] = largest_inside(dv, [&](int s) { return squares[s][k]; });
  }
  const float inside = std::sqrt(larger(0, largest_inside(du, [&](int s) { return inside_v[s]; })));
  const float along_rim = larger(bend_[0] * du * du, bend_[2] * dv * dv) / 8;
  return larger(along_rim, (1 - rim_share) * inside + rim_share * std::sqrt(largest_of(anywhere)));
}

float ErrorBound::error(float du, float dv) const {
  return with_widest_lanes([&] { return is_compact_cubic_ ? error_inside_rim(du, dv) : largest_error(du, dv); });
}

// A triangle is off by at most 1/8 of the second derivative along a side, or 1/16 of their sum. This is the sum, for an
// apex as far from the middle of the base as staggering puts it, and at most this high.
template <Direction Along>
Lanes ErrorBound::Block::squared_staggered_errors(int inner, float height) const {
  const float base = 1 / static_cast<float>(inner - 1);
  const float apex = 1 / static_cast<float>(inner);
  const float a = (base * base - base * apex + apex * apex) / 8;
  const float b = height * (2 * apex - base) / 8;
  const float c = height * height / 8;
  const bool along_u = Along == Direction::u;
  Lanes squares;
#pragma omp simd
  for (int k = 0; k < lane_count; ++k) {
    const float along = a * a * (along_u ? aa : cc)[k];
    const float twist = b * b * bb[k];
    const float across = c * c * (along_u ? cc : aa)[k] + 2 * a * c * ac[k];
    const float with_along = a * b * (along_u ? ab : bc)[k];
    const float with_across = b * c * (along_u ? bc : ab)[k];
    squares[k] =
        along + larger(twist + across + 2 * std::abs(with_along + with_across), twist / 4 + std::abs(with_along));
  }
  return squares;
}

// Only the half of the patch that a side's triangles lie in counts, and for their bases only the side itself.
std::array<float, 4> ErrorBound::staggered_errors(int nu, int nv) const {
  std::array<float, 4> errors;
  errors.fill(std::numeric_limits<float>::infinity());
  if (!is_compact_cubic_) return errors;
  const auto set = [&](Side side, int inner, float square, float squared_bend) {
    const auto bases = static_cast<float>(8 * (inner - 1) * (inner - 1));
    errors[index_of(side)] = std::sqrt(larger(square, squared_bend / (bases * bases)));
  };
  const auto height = [](int rows) { return 1 / static_cast<float>(std::max(rows, 2)); };
  with_widest_lanes([&] {
    if (nu > 1) {
      const auto row = [&](int s) { return blocks_[s].squared_staggered_errors<Direction::u>(nu, height(nv)); };
      const Lanes middle = row(3);
      set(Side::v0, nu, largest_of(larger(larger(row(0), row(1)), larger(row(2), middle))), largest_of(blocks_[0].aa));
      set(Side::v1, nu, largest_of(larger(larger(row(6), row(5)), larger(row(4), middle))), largest_of(blocks_[6].aa));
    }
    if (nv > 1) {
      Lanes columns{};
      Lanes bends{};
      for (int s = 0; s < cubic_samples; ++s) {
        columns = larger(columns, blocks_[s].squared_staggered_errors<Direction::v>(nv, height(nu)));
        bends = larger(bends, blocks_[s].cc);
      }
      set(Side::u0, nv, larger(larger(columns[0], columns[1]), larger(columns[2], columns[3])), bends[0]);
      set(Side::u1, nv, larger(larger(columns[6], columns[5]), larger(columns[4], columns[3])), bends[6]);
    }
  });
  return errors;
}

float flat_error_of(const Patch& patch, double scale) {
  if (patch.points.size() > 49 && is_polynomial(patch.points))
    return static_cast<float>(scale * glm::dot(second_derivative_bounds(patch), Vec3(1, 2, 1)) / 8);
  if (patch.points.size() > 49 || weight_ratio(patch) > ErrorBound::max_weight_ratio)
    return std::numeric_limits<float>::infinity();
  // A parallel view with no nearest depth counts all three directions in full.
  View parallel({.orthographic = true}, 1, 1);
  parallel.focal = scale;
  thread_local ErrorBound bound;
  bound.measure(patch, parallel, 0, true);
  return bound.error(1, 1);
}

}  // namespace patchlab
