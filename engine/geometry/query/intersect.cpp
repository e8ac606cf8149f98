#include "patchlab/geometry/query/intersect.h"

#include "patchlab/geometry/bounds.h"

namespace patchlab {
namespace {

// Works in the ray's frame, where a hit has x = y = 0 and z is its distance.
struct HitSearch {
  double from;
  double to;
  double tolerance;
  const TrimRegion* region;
  int budget = 20'000;  // a ray that lies in the surface touches it everywhere
  std::optional<PatchHit> best;
  Grid<Vec3> net;  // of the piece in hand, since dividing by the weights is most of the work

  // Returns its box. Weights must be positive.
  Box take_net(const Patch& piece) {
    net.degree_u = piece.degree_u;
    net.degree_v = piece.degree_v;
    net.points.resize(piece.points.size());
    std::transform(piece.points.begin(), piece.points.end(), net.points.begin(),
                   [](const Vec4& p) { return cartesian(p); });
    Box box;
    for (const Vec3& p : net.points) box.add(p);
    return box;
  }

  // A hull lies wholly on one side of the line through the ray along either of its chords.
  bool beside_ray() const {
    for (const int corner : {1, 2}) {
      const Vec3 chord = net.corner(corner) - net.corner(0);
      const Vec3 across = unit_or_zero({-chord.y, chord.x, 0});
      Vec2 range(infinity, -infinity);
      for (const Vec3& p : net.points) {
        const double offset = p.x * across.x + p.y * across.y;
        range = {std::min(range.x, offset), std::max(range.y, offset)};
      }
      if (range.x > tolerance || range.y < -tolerance) return true;
    }
    return false;
  }

  void visit(const Patch& piece, const Rect& rect, int depth) {
    if (--budget < 0) return;
    const bool bounded = has_positive_weights(piece);
    if (bounded) {
      const Box box = take_net(piece);
      if (!box.overlaps({{-tolerance, -tolerance, from}, {tolerance, tolerance, to}}) || beside_ray()) return;
      if (max_norm(box.size()) <= tolerance || depth == 100) {
        if (region != nullptr && !region->contains(rect.at(Vec2(0.5)))) return;
        best = {rect.at(Vec2(0.5)), box.centre().z};
        to = box.min.z - 16 * tolerance;  // only a clearly nearer hit is worth finding
        return;
      }
    }
    const Direction direction = bounded ? longer_direction(net) : most_uneven_weights(piece);
    const auto [low, high] = split(piece, direction, 0.5);
    const auto [low_rect, high_rect] = split(rect, direction);
    const bool low_first = cartesian(low.corner(0)).z < cartesian(high.corner(3)).z;
    visit(low_first ? low : high, low_first ? low_rect : high_rect, depth + 1);
    visit(low_first ? high : low, low_first ? high_rect : low_rect, depth + 1);
  }
};

}  // namespace

std::optional<PatchHit> intersect(const Patch& patch, const Ray& ray, double from, double to,
                                  const TrimRegion* region) {
  const Vec3 x = perpendicular(ray.direction);
  const Vec3 y = glm::cross(ray.direction, x);
  Patch local = patch;
  for (Vec4& p : local.points) {
    const Vec3 offset(relative_to(p, ray.origin));
    p = {glm::dot(offset, x), glm::dot(offset, y), glm::dot(offset, ray.direction), p.w};
  }
  const Box box = hull_box(local);
  const double noise = 1e-14 * (max_norm(ray.origin) + max_norm(box.centre()));
  HitSearch search{from, to, 1e-10 * box.diagonal() + noise, region};
  search.visit(local, {}, 0);
  return search.best;
}

bool passes_through(const Box& box, const Ray& ray, double from, double to) {
  if (box.empty()) return false;
  const Box padded_box = box.grown(1e-9 * max_norm(box.size()));
  for (int i = 0; i < 3; ++i) {
    if (ray.direction[i] == 0) {
      if (ray.origin[i] < padded_box.min[i] || ray.origin[i] > padded_box.max[i]) return false;
      continue;
    }
    const double a = (padded_box.min[i] - ray.origin[i]) / ray.direction[i];
    const double b = (padded_box.max[i] - ray.origin[i]) / ray.direction[i];
    from = std::max(from, std::min(a, b));
    to = std::min(to, std::max(a, b));
  }
  return from <= to;
}

}  // namespace patchlab
