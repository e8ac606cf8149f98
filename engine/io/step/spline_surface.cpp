// A NURBS as a face's surface. Its nearest points are found by Newton's method.
#include "patchlab/geometry/bases.h"
#include "patchlab/geometry/construct/offset_surface.h"
#include "patchlab/geometry/nurbs_refinement.h"
#include "patchlab/io/step/surface.h"

namespace patchlab::step {
namespace {

// The B-spline basis functions that are not zero at a parameter, and their slopes. Beyond the knots, the outer spans go
// on.
struct SplineBasis {
  SplineBasis(const Knots& k, double t) {
    const std::vector<double>& knots = k.knots;
    const auto begin = knots.begin() + k.degree;
    const auto end = knots.begin() + k.point_count();
    const auto above =
        t < *end ? std::upper_bound(begin, end, std::max(t, *begin)) : std::lower_bound(begin, end, *end);
    const auto span = static_cast<int>(above - knots.begin()) - 1;
    first = span - k.degree;
    values[0] = 1;
    for (int n = 1; n <= k.degree; ++n) {
      values[n] = slopes[n] = 0;
      for (int i = n - 1; i >= 0; --i) {
        const double start = knots[span - n + 1 + i];
        const double stop = knots[span + 1 + i];
        const double share = values[i] / (stop - start);
        values[i + 1] += (t - start) * share;
        slopes[i + 1] += n * share;
        values[i] = (stop - t) * share;
        slopes[i] = -n * share;
      }
    }
  }

  int first = 0;  // the point that the first function belongs to
  std::array<double, BernsteinBases::most_points> values;
  std::array<double, BernsteinBases::most_points> slopes;
};

class SplineSurface : public Surface {
 public:
  SplineSurface(Nurbs nurbs, double tolerance) : nurbs_(std::move(nurbs)), tolerance_(tolerance) {
    Box box;
    for (const ControlPoint& p : nurbs_.points) {
      points_.push_back(homogeneous(p));
      box.add(p.position);
    }
    size_ = box.diagonal();
    rounding_ = rounding_share * (size_ + max_norm(box.centre()) / 100);
    for (const int d : {0, 1}) {
      ends_[d] = span_ends(nurbs_.knots[d]);
      domain.min[d] = ends_[d].front();
      domain.max[d] = ends_[d].back();
    }
    reach_ = domain;
    for (const int d : {0, 1}) study_sides(d);
    find_flattening();
  }

  Vec3 at(const Vec2& uv) const override { return tangents_at(uv).position; }

  Vec2 foot(const Vec3& point, const std::optional<Vec2>& near) const override {
    Foot best = near ? descend(point, *near) : Foot{};
    if (best.distance > std::max(tolerance_, trusted_share * size_)) {
      // A jump to elsewhere must be worth it, since a thin shape's two sides are both near.
      constexpr double much_nearer = 0.5;
      if (const Foot found = search(point); !(found.distance >= much_nearer * best.distance)) best = found;
    }
    return near ? unwrapped(best.uv, *near) : best.uv;
  }

  LoweredSheet lowered(const Rect& range) const override {
    // Ranges that pass the seam by less than this share of a period are only cut off there.
    constexpr double overshoot = 1e-5;
    Nurbs whole = nurbs_;
    std::array<Cropped, 2> parts;
    for (const int d : {0, 1}) {
      const bool unrolls =
          period[d] > 0 && std::max(domain.min[d] - range.min[d], range.max[d] - domain.max[d]) > overshoot * period[d];
      if (unrolls) whole = with_clamped_knots(whole, static_cast<Direction>(d));
      const Knots& k = whole.knots[d];
      parts[d] = crop(k.degree, k.knots, unrolls ? k.point_count() - 1 : 0, range.min[d], range.max[d]);
    }
    LoweredSheet sheet{{MappedKnots{parts[0].knots}, MappedKnots{parts[1].knots}}};
    if (parts[0].points.size() * parts[1].points.size() > most_unrolled_points)
      throw Error("it goes round its surface too often");
    for (const int j : parts[1].points) {
      for (const int i : parts[0].points) sheet.points.push_back(whole.points[j * whole.knots[0].point_count() + i]);
    }
    return sheet;
  }

  std::unique_ptr<Surface> offset(double distance) const override {
    constexpr double fitted_share = 1e-8;
    FittedSurface fitted = offset_surface(nurbs_, distance, fitted_share * (size_ + std::abs(distance)));
    std::unique_ptr<Surface> surface = spline_surface(std::move(fitted.nurbs), tolerance_);
    surface->fit_error = fit_error + std::max(fitted.error, rounding_);
    return surface;
  }

 private:
  // Shares of the surface's size. Newton's method stops at the first. A point within the second of the surface is
  // taken to be where it should be, and no other place is looked for.
  static constexpr double rounding_share = 1e-12;
  static constexpr double trusted_share = 1e-5;
  static constexpr std::size_t most_unrolled_points = 20'000'000;

  struct Tangents {
    Vec3 position;
    std::array<Vec3, 2> slopes;
  };
  struct Foot {
    Vec2 uv{0};
    double distance = infinity;
  };
  struct Seed {
    Vec2 uv;
    Vec3 position;
  };

  Tangents tangents_at(Vec2 uv) const {
    for (const int d : {0, 1}) {
      if (period[d] > 0 && (uv[d] < domain.min[d] || uv[d] > domain.max[d]))
        uv[d] -= period[d] * std::floor((uv[d] - domain.min[d]) / period[d]);
    }
    const auto& [u, v] = nurbs_.knots;
    const SplineBasis in_u(u, uv.x);
    const SplineBasis in_v(v, uv.y);
    std::array<Vec4, 3> sums{};
    for (int j = 0; j <= v.degree; ++j) {
      const Vec4* row = &points_[(in_v.first + j) * u.point_count() + in_u.first];
      Vec4 value(0);
      Vec4 slope(0);
      for (int i = 0; i <= u.degree; ++i) {
        value += in_u.values[i] * row[i];
        slope += in_u.slopes[i] * row[i];
      }
      sums[0] += in_v.values[j] * value;
      sums[1] += in_v.values[j] * slope;
      sums[2] += in_v.slopes[j] * value;
    }
    return {cartesian(sums[0]), {slope_of(sums[0], sums[1]), slope_of(sums[0], sums[2])}};
  }

  // Whether the two sides across direction d meet, or are points.
  void study_sides(int d) {
    constexpr int samples = 9;
    // A side only counts as a point, or as meeting the other, if the surface's middle is this many times as far from
    // it.
    constexpr double clearly = 100;
    // An edge may stray past the border. The outer spans go on for this share of their length, so that its image stays
    // smooth.
    constexpr double margin = 0.02;
    std::array<Box, 3> lines;  // the low side, the high side, and one between them
    double gap = 0;
    double width = 0;
    for (int k = 0; k < samples; ++k) {
      std::array<Vec3, 3> points{};
      for (int line = 0; line < 3; ++line) {
        Vec2 share(static_cast<double>(k) / (samples - 1));
        share[d] = std::array{0.0, 1.0, 0.47}.at(line);
        lines[line].add(points[line] = at(domain.at(share)));
      }
      gap = std::max(gap, glm::distance(points[0], points[1]));
      width = std::max(width, glm::distance(points[0], points[2]));
    }
    for (const bool is_high : {false, true}) {
      const Box& side = lines[is_high ? 1 : 0];
      const std::vector<double>& ends = ends_[d];
      if (side.diagonal() <= std::min(tolerance_, lines[2].diagonal() / clearly)) {
        poles.push_back({d, is_high, side.centre()});
      } else if (is_high) {
        reach_.max[d] += margin * (ends.back() - ends.end()[-2]);
      } else {
        reach_.min[d] -= margin * (ends[1] - ends.front());
      }
    }
    if (gap > std::min(tolerance_, width / clearly) || std::ranges::count(poles, d, &Pole::across) > 0) return;
    period[d] = domain.max[d] - domain.min[d];
    reach_.min[d] = -infinity;
    reach_.max[d] = infinity;
    seam_gap = std::max(seam_gap, gap);
  }

  void find_flattening() {
    if (points_.size() != 4 || !is_polynomial(points_) || !poles.empty()) return;
    const Vec3 twist = cartesian(points_[0]) - cartesian(points_[1]) - cartesian(points_[2]) + cartesian(points_[3]);
    const auto [position, slopes] = tangents_at(domain.min);
    if (max_norm(twist) <= rounding_ && glm::cross(slopes[0], slopes[1]) != Vec3(0))
      flattening = flattening_of(position - domain.min.x * slopes[0] - domain.min.y * slopes[1], slopes[0], slopes[1]);
  }

  // The step that the tangent plane calls for. Where that leaves the domain, it goes along the border.
  Vec2 step_towards(const Vec3& point, const Vec2& uv, const Tangents& here) const {
    constexpr double parallel = 1e-14;  // the square of a sine
    const auto& [du, dv] = here.slopes;
    const Vec2 pull(glm::dot(point - here.position, du), glm::dot(point - here.position, dv));
    const Vec2 squares(glm::dot(du, du), glm::dot(dv, dv));
    const double mixed = glm::dot(du, dv);
    const double area = squares.x * squares.y - mixed * mixed;
    const auto alone = [&](int d, double other) { return squares[d] > 0 ? (pull[d] - mixed * other) / squares[d] : 0; };
    Vec2 step = area > parallel * squares.x * squares.y
                    ? Vec2(pull.x * squares.y - pull.y * mixed, pull.y * squares.x - pull.x * mixed) / area
                    : Vec2(alone(0, 0), alone(1, 0)) / 2.0;
    for (const int d : {0, 1}) {
      const double allowed = std::clamp(uv[d] + step[d], reach_.min[d], reach_.max[d]);
      if (allowed == uv[d] + step[d]) continue;
      step[d] = allowed - uv[d];
      step[1 - d] = alone(1 - d, step[d]);
    }
    const Vec2 longest = (domain.max - domain.min) / 4.0;
    return glm::clamp(step, -longest, longest);
  }

  Foot descend(const Vec3& point, const Vec2& start) const {
    constexpr int most_steps = 60;
    // A step that is this short, as a share of the distance, can hardly lower it.
    constexpr double settled_share = 1e-6;
    Tangents here = tangents_at(start);
    Foot best{start, glm::distance(point, here.position)};
    Vec2 step = step_towards(point, start, here);
    for (int k = 0; k < most_steps; ++k) {
      const Vec2 uv = glm::clamp(best.uv + step, reach_.min, reach_.max);
      const Vec3 move = (uv.x - best.uv.x) * here.slopes[0] + (uv.y - best.uv.y) * here.slopes[1];
      if (!(max_norm(move) > rounding_ + settled_share * best.distance)) break;
      const Tangents there = tangents_at(uv);
      if (const double distance = glm::distance(point, there.position); distance < best.distance) {
        best = {uv, distance};
        here = there;
        step = step_towards(point, uv, here);
      } else {
        step /= 4;
      }
    }
    return best;
  }

  // They keep off the border, where a slope may vanish.
  void sow_seeds() const {
    constexpr std::size_t fewest = 6;  // in each direction
    constexpr std::size_t most = 40'000;
    std::array<std::size_t, 2> counts{};
    for (const int d : {0, 1})
      counts[d] = std::max(fewest, std::max(nurbs_.knots[d].degree - 1, 2) * (ends_[d].size() - 1));
    while (counts[0] * counts[1] > most) counts[counts[0] > counts[1] ? 0 : 1] /= 2;
    const auto parameter = [&](int d, std::size_t k) {
      const double place =
          (static_cast<double>(k) + 0.5) / static_cast<double>(counts[d]) * static_cast<double>(ends_[d].size() - 1);
      const auto span = static_cast<std::size_t>(place);
      return std::lerp(ends_[d][span], ends_[d][span + 1], place - std::floor(place));
    };
    for (std::size_t k = 0; k < counts[0] * counts[1]; ++k) {
      const Vec2 uv(parameter(0, k % counts[0]), parameter(1, k / counts[0]));
      seeds_.push_back({uv, at(uv)});
    }
  }

  // From the nearest seeds in turn, since the very nearest may be on the next turn of a thread.
  Foot search(const Vec3& point) const {
    constexpr std::ptrdiff_t most_tries = 12;
    if (seeds_.empty()) sow_seeds();
    std::vector<std::pair<double, std::size_t>> ranking;
    ranking.reserve(seeds_.size());
    for (const Seed& seed : seeds_) {
      const double distance = glm::distance(point, seed.position);
      ranking.emplace_back(std::isnan(distance) ? infinity : distance, ranking.size());
    }
    std::ranges::partial_sort(ranking, ranking.begin() + most_tries);
    Foot best{seeds_[0].uv};
    for (std::ptrdiff_t k = 0; k < most_tries && best.distance > trusted_share * size_; ++k) {
      if (const Foot found = descend(point, seeds_[ranking[k].second].uv); found.distance < best.distance) best = found;
    }
    return best;
  }

  Nurbs nurbs_;
  double tolerance_;
  std::vector<Vec4> points_;
  std::array<std::vector<double>, 2> ends_;  // of the spans
  Rect reach_;                               // within which a foot may lie
  double size_ = 0;
  double rounding_ = 0;
  mutable std::vector<Seed> seeds_;
};

}  // namespace

std::unique_ptr<Surface> spline_surface(Nurbs nurbs, double tolerance) {
  return std::make_unique<SplineSurface>(std::move(nurbs), tolerance);
}

}  // namespace patchlab::step
