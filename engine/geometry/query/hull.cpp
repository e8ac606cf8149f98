#include "patchlab/geometry/query/hull.h"

#include <map>
#include <numeric>

namespace patchlab {
namespace {

using HullTriangle = std::array<int, 3>;
using HullEdge = std::array<int, 2>;

template <class Distance>
int furthest_by(std::span<const Vec3> points, Distance distance) {
  const auto nearer = [&](const Vec3& a, const Vec3& b) { return distance(a) < distance(b); };
  return static_cast<int>(std::max_element(points.begin(), points.end(), nearer) - points.begin());
}

// Andrew's monotone chain, in the plane that x and y span.
ConvexHull flat_hull(std::span<const Vec3> points, const Vec3& x, const Vec3& y) {
  const auto at = [&](int i) { return Vec2(glm::dot(points[i] - points[0], x), glm::dot(points[i] - points[0], y)); };
  std::vector<int> order(points.size());
  std::iota(order.begin(), order.end(), 0);
  std::sort(order.begin(), order.end(),
            [&](int a, int b) { return std::pair(at(a).x, at(a).y) < std::pair(at(b).x, at(b).y); });
  ConvexHull hull;
  for (int half = 0; half < 2; ++half, std::reverse(order.begin(), order.end())) {
    std::vector<int> chain;
    for (const int next : order) {
      for (; chain.size() > 1; chain.pop_back()) {
        const Vec2 last = at(chain.back()) - at(chain[chain.size() - 2]);
        const Vec2 step = at(next) - at(chain.back());
        if (last.x * step.y > last.y * step.x) break;
      }
      chain.push_back(next);
    }
    for (std::size_t i = 1; i < chain.size(); ++i) hull.edges.push_back({chain[i - 1], chain[i]});
  }
  return hull;
}

// Starts from a triangle seen from both sides. Each point replaces the triangles that it sees by a cone to their rim.
ConvexHull solid_hull(std::span<const Vec3> points, const HullTriangle& base, int apex, double tolerance) {
  const auto outward = [&](const HullTriangle& f) {
    return unit_or_zero(glm::cross(points[f[1]] - points[f[0]], points[f[2]] - points[f[0]]));
  };
  ConvexHull hull{{}, {base, {base[0], base[2], base[1]}}};
  const auto add = [&](int p) {
    std::vector<HullEdge> seen;
    std::erase_if(hull.triangles, [&](const HullTriangle& f) {
      if (glm::dot(outward(f), points[p] - points[f[0]]) <= tolerance) return false;
      seen.insert(seen.end(), {{f[0], f[1]}, {f[1], f[2]}, {f[2], f[0]}});
      return true;
    });
    for (const auto& [from, to] : seen) {
      if (std::find(seen.begin(), seen.end(), HullEdge{to, from}) == seen.end())
        hull.triangles.push_back({from, to, p});
    }
  };
  add(apex);
  for (int p = 0; p < std::ssize(points); ++p) add(p);

  std::map<HullEdge, Vec3> normal_beside;
  for (const HullTriangle& f : hull.triangles) {
    for (int k = 0; k < 3; ++k) {
      const auto [from, to] = std::minmax(f[k], f[(k + 1) % 3]);
      const auto [twin, is_first] = normal_beside.emplace(HullEdge{from, to}, outward(f));
      if (!is_first && angle_between(twin->second, outward(f)) > 1e-7) hull.edges.push_back(twin->first);
    }
  }
  return hull;
}

}  // namespace

ConvexHull convex_hull(std::span<const Vec3> points) {
  if (points.empty()) return {};
  const int a = furthest_by(points, [&](const Vec3& p) { return glm::distance(p, points[0]); });
  const int b = furthest_by(points, [&](const Vec3& p) { return glm::distance(p, points[a]); });
  const double tolerance = 1e-10 * glm::distance(points[a], points[b]);
  if (tolerance == 0) return {};
  const Vec3 x = unit_or_zero(points[b] - points[a]);
  const auto off_line = [&](const Vec3& p) { return glm::length(glm::cross(x, p - points[a])); };
  const int c = furthest_by(points, off_line);
  if (off_line(points[c]) <= tolerance) return {{{a, b}}, {}};
  const Vec3 z = unit_or_zero(glm::cross(x, points[c] - points[a]));
  const auto off_plane = [&](const Vec3& p) { return std::abs(glm::dot(z, p - points[a])); };
  const int d = furthest_by(points, off_plane);
  if (off_plane(points[d]) <= 100 * tolerance) return flat_hull(points, x, glm::cross(z, x));
  return solid_hull(points, {a, b, c}, d, tolerance);
}

}  // namespace patchlab
