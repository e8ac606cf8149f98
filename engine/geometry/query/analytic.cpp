#include "patchlab/geometry/query/analytic.h"

#include <algorithm>
#include <array>
#include <vector>

namespace patchlab {
namespace {

using Mat3 = glm::dmat3;
using SurfaceKind = AnalyticSurface::Kind;
using CurveKind = AnalyticCurve::Kind;

// Of the points' extent. A fit within the first is exact. One that is further off than the second is no fit, however
// wide the tolerance.
constexpr double exact_fit = 1e-9;
constexpr double loosest_fit = 1e-3;
// In extents of the points. With a radius or an apex further off than this, the fit only follows noise.
constexpr double largest_size = 1e4;
// Any gentle bend lies close to some wide torus. So past this radius of its tube, only an exact fit counts.
constexpr double widest_loose_tube = 30;

// The unit vector that a symmetric matrix shrinks most. Powers of the adjugate are drawn to it.
Vec3 least_eigenvector(const Mat3& m) {
  constexpr int squarings = 12;
  Mat3 a(glm::cross(m[1], m[2]), glm::cross(m[2], m[0]), glm::cross(m[0], m[1]));
  for (int k = 0; k < squarings; ++k) {
    a /= a[0][0] + a[1][1] + a[2][2];
    a *= a;
  }
  return glm::normalize(a[a[0][0] >= std::max(a[1][1], a[2][2]) ? 0 : a[1][1] >= a[2][2] ? 1 : 2]);
}

// Each row is N coefficients and a right-hand side. Gram-Schmidt keeps the digits that normal equations would lose.
template <std::size_t N>
std::array<double, N> least_squares(std::vector<std::array<double, N + 1>> rows) {
  std::array<std::array<double, N + 1>, N> upper{};
  for (std::size_t i = 0; i < N; ++i) {
    for (std::size_t j = i; j <= N; ++j) {
      for (const auto& row : rows) upper[i][j] += row[i] * row[j];
      if (j == i) continue;
      upper[i][j] /= upper[i][i];
      for (auto& row : rows) row[j] -= upper[i][j] * row[i];
    }
  }
  std::array<double, N> solution{};
  for (std::size_t i = N; i-- > 0;) {
    solution[i] = upper[i][N];
    for (std::size_t j = i + 1; j < N; ++j) solution[i] -= upper[i][j] * solution[j];
  }
  return solution;
}

struct Circle {
  Vec2 centre;
  double radius;
};

// After Kåsa: x² + y² is linear in x and y on a circle.
Circle fit_circle(std::span<const Vec2> points) {
  std::vector<std::array<double, 4>> rows;
  for (const Vec2& p : points) rows.push_back({1, 2 * p.x, 2 * p.y, glm::dot(p, p)});
  const auto [rest, x, y] = least_squares<3>(std::move(rows));
  return {{x, y}, std::sqrt(rest + x * x + y * y)};
}

// Coordinates across an axis through the origin.
struct Across {
  explicit Across(const Vec3& axis) : x(perpendicular(axis)), y(glm::cross(axis, x)) {}

  Vec2 flat(const Vec3& p) const { return {glm::dot(p, x), glm::dot(p, y)}; }
  Vec3 in_space(const Vec2& p) const { return p.x * x + p.y * y; }

  Vec3 x;
  Vec3 y;
};

// The distance from the axis, and the height along it.
Vec2 in_profile(const Vec3& offset, const Vec3& axis) {
  return {glm::length(glm::cross(offset, axis)), glm::dot(offset, axis)};
}

// The fits below take samples about their own middle, with an extent of 1. One that has no answer gives NaN.
using Samples = std::span<const SurfaceSample>;

Vec3 mean_normal(Samples samples) {
  Vec3 sum(0);
  for (const SurfaceSample& s : samples) sum += s.normal;
  return sum / static_cast<double>(samples.size());
}

Mat3 spread_of_normals(Samples samples, const Vec3& about) {
  Mat3 sum(0);
  for (const SurfaceSample& s : samples) sum += glm::outerProduct(s.normal - about, s.normal - about);
  return sum;
}

AnalyticSurface fit_plane(Samples samples) {
  return {SurfaceKind::plane, Vec3(0), glm::normalize(mean_normal(samples))};
}

AnalyticSurface fit_cylinder(Samples samples) {
  const Vec3 axis = least_eigenvector(spread_of_normals(samples, Vec3(0)));
  const Across across(axis);
  std::vector<Vec2> points;
  for (const SurfaceSample& s : samples) points.push_back(across.flat(s.position));
  const Circle circle = fit_circle(points);
  return {SurfaceKind::cylinder, across.in_space(circle.centre), axis, circle.radius};
}

// Its normals lie on a circle about the axis, and all its tangent planes pass through the apex.
AnalyticSurface fit_cone(Samples samples) {
  std::vector<std::array<double, 4>> rows;
  for (const auto& [p, n] : samples) rows.push_back({n.x, n.y, n.z, glm::dot(n, p)});
  const auto [x, y, z] = least_squares<3>(std::move(rows));
  const Vec3 apex(x, y, z);
  Vec3 axis = least_eigenvector(spread_of_normals(samples, mean_normal(samples)));
  if (glm::dot(axis, apex) > 0) axis = -axis;
  Vec2 side(0);
  for (const SurfaceSample& s : samples) side += in_profile(s.position - apex, axis);
  return {.kind = SurfaceKind::cone, .origin = apex, .axis = axis, .half_angle = std::atan2(side.x, side.y)};
}

AnalyticSurface fit_sphere(Samples samples) {
  std::vector<std::array<double, 5>> rows;
  for (const auto& [p, n] : samples) rows.push_back({1, 2 * p.x, 2 * p.y, 2 * p.z, glm::dot(p, p)});
  const auto [rest, x, y, z] = least_squares<4>(std::move(rows));
  return {SurfaceKind::sphere, {x, y, z}, Vec3(0), std::sqrt(rest + x * x + y * y + z * z)};
}

// Every normal of a surface of revolution meets its axis, which after Pottmann and Randrup is linear in the axis's
// direction d and moment m: d . (p x n) + m . n = 0.
AnalyticSurface fit_torus(Samples samples) {
  Mat3 moments(0);
  Mat3 mixed(0);
  for (const auto& [p, n] : samples) {
    moments += glm::outerProduct(glm::cross(p, n), glm::cross(p, n));
    mixed += glm::outerProduct(n, glm::cross(p, n));
  }
  const Mat3 moment_of = -glm::inverse(spread_of_normals(samples, Vec3(0))) * mixed;
  const Vec3 axis = least_eigenvector(moments + glm::transpose(mixed) * moment_of);
  const Vec3 on_axis = glm::cross(axis, moment_of * axis);
  std::vector<Vec2> profile;
  for (const SurfaceSample& s : samples) profile.push_back(in_profile(s.position - on_axis, axis));
  const Circle tube = fit_circle(profile);
  return {SurfaceKind::torus, on_axis + tube.centre.y * axis, axis, std::abs(tube.centre.x), tube.radius};
}

using Points = std::span<const Vec3>;

AnalyticCurve fit_line(Points points) {
  return {CurveKind::line, points.front(), glm::normalize(points.back() - points.front())};
}

Vec3 plane_normal(Points points) {
  Vec3 area(0);
  for (std::size_t k = 1; k < points.size(); ++k) area += glm::cross(points[k - 1], points[k]);
  return glm::normalize(area + glm::cross(points.back(), points.front()));
}

AnalyticCurve fit_arc(Points points) {
  const Vec3 axis = plane_normal(points);
  const Across across(axis);
  std::vector<Vec2> flat;
  for (const Vec3& p : points) flat.push_back(across.flat(p));
  const Circle circle = fit_circle(flat);
  return {CurveKind::circle, across.in_space(circle.centre), axis, circle.radius};
}

// The points' middle lies inside it, so its equation can be scaled to a x² + 2 b x y + c y² + d x + e y = 1.
AnalyticCurve fit_ellipse(Points points) {
  const Vec3 axis = plane_normal(points);
  const Across across(axis);
  std::vector<std::array<double, 6>> rows;
  for (const Vec3& point : points) {
    const Vec2 p = across.flat(point);
    rows.push_back({p.x * p.x, 2 * p.x * p.y, p.y * p.y, p.x, p.y, 1});
  }
  const auto [a, b, c, d, e] = least_squares<5>(std::move(rows));
  const Vec2 centre = glm::inverse(glm::dmat2(a, b, b, c)) * Vec2(d, e) / -2.0;
  const double level = 1 - glm::dot(Vec2(d, e), centre) / 2;
  const double spread = std::hypot((a - c) / 2, b);
  const double turn = std::atan2(-b, (c - a) / 2) / 2;
  return {CurveKind::ellipse,
          across.in_space(centre),
          axis,
          std::sqrt(level / ((a + c) / 2 - spread)),
          std::sqrt(level / ((a + c) / 2 + spread)),
          across.in_space({std::cos(turn), std::sin(turn)})};
}

Vec3& position_of(Vec3& point) { return point; }
Vec3& position_of(SurfaceSample& sample) { return sample.position; }

// `fits` go from the simplest kind on.
template <class Sample, class Shape>
std::optional<Shape> simplest_fit(std::span<const Sample> samples,
                                  std::initializer_list<Shape (*)(std::span<const Sample>)> fits, double tolerance) {
  std::vector<Sample> scaled(samples.begin(), samples.end());
  Box box;
  Vec3 middle(0);
  for (Sample& s : scaled) {
    box.add(position_of(s));
    middle += (position_of(s) - position_of(scaled[0])) / static_cast<double>(scaled.size());
  }
  const double extent = box.diagonal();
  if (!(extent > 0)) return std::nullopt;
  middle += position_of(scaled[0]);
  for (Sample& s : scaled) position_of(s) = (position_of(s) - middle) / extent;
  constexpr double rounding = 1e-14;  // of a coordinate
  const double exact = exact_fit + rounding * max_norm(middle) / extent;
  std::optional<Shape> found;
  for (const auto fit : fits) {
    const Shape shape = fit(scaled);
    const auto is_within = [&](double share) {
      return std::ranges::all_of(scaled, [&](Sample& s) { return shape.distance_to(position_of(s)) <= share; });
    };
    if (!(max_norm(shape.origin) + shape.radius < largest_size)) continue;
    const bool is_exact = is_within(exact);
    const bool may_be_loose = !found && shape.minor_radius < widest_loose_tube;
    if (is_exact || (may_be_loose && is_within(std::min(tolerance / extent, loosest_fit)))) found = shape;
    if (is_exact) break;
  }
  if (found) {
    found->origin = middle + extent * found->origin;
    found->radius *= extent;
    found->minor_radius *= extent;
  }
  return found;
}

}  // namespace

double AnalyticSurface::distance_to(const Vec3& p) const {
  const Vec2 at = in_profile(p - origin, axis);
  switch (kind) {
    case Kind::plane: return std::abs(at.y);
    case Kind::cylinder: return std::abs(at.x - radius);
    case Kind::cone: return std::abs(at.x * std::cos(half_angle) - at.y * std::sin(half_angle));
    case Kind::sphere: return std::abs(glm::distance(p, origin) - radius);
    case Kind::torus: break;
  }
  // A tube that crosses the axis has an inner sheet too.
  const auto from_tube = [&](double side) { return std::abs(std::hypot(at.x - side * radius, at.y) - minor_radius); };
  return std::min(from_tube(1), from_tube(-1));
}

double AnalyticCurve::distance_to(const Vec3& p) const {
  const Vec2 at = in_profile(p - origin, axis);
  if (kind == Kind::line) return at.x;
  if (kind == Kind::circle) return std::hypot(at.x - radius, at.y);
  const Vec2 radii(radius, minor_radius);
  const Vec2 shares =
      Vec2(glm::dot(p - origin, major_direction), glm::dot(p - origin, glm::cross(axis, major_direction))) / radii;
  return std::hypot((glm::dot(shares, shares) - 1) / (2 * glm::length(shares / radii)), at.y);
}

const char* name_of(SurfaceKind kind) {
  return std::array{"plane", "cylinder", "cone", "sphere", "torus"}.at(static_cast<std::size_t>(kind));
}

const char* name_of(CurveKind kind) {
  return std::array{"line", "circle", "ellipse"}.at(static_cast<std::size_t>(kind));
}

std::optional<AnalyticSurface> recognise_surface(std::span<const SurfaceSample> samples, double tolerance) {
  return simplest_fit<SurfaceSample, AnalyticSurface>(
      samples, {fit_plane, fit_cylinder, fit_cone, fit_sphere, fit_torus}, tolerance);
}

std::optional<AnalyticCurve> recognise_curve(std::span<const Vec3> points, double tolerance) {
  return simplest_fit<Vec3, AnalyticCurve>(points, {fit_line, fit_arc, fit_ellipse}, tolerance);
}

}  // namespace patchlab
