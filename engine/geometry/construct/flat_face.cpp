#include "patchlab/geometry/construct/flat_face.h"

#include "patchlab/geometry/bounds.h"
#include "patchlab/geometry/construct/fit.h"
#include "patchlab/geometry/error.h"
#include "patchlab/geometry/transform.h"

namespace patchlab {
namespace {

std::vector<Vec3> polygon_of(const Outline& outline) {
  constexpr int steps = 16;
  std::vector<Vec3> corners;
  for (const Bezier& segment : outline) {
    for (int k = 0; k <= steps; k += segment.degree() > 1 ? 1 : steps)
      corners.push_back(evaluate(segment, 1.0 * k / steps));
  }
  return corners;
}

TrimLoop trim_loop_of(const Outline& outline, const Mat4& to_unit_square) {
  constexpr double rounding = 1e-9;
  Outline flat;
  for (const Bezier& segment : outline) {
    for (const Patch& part : parts_with_positive_weights(as_patch(segment)))
      flat.push_back(transformed(Bezier{part.points}, to_unit_square));
  }
  flat = without_points(std::move(flat), rounding);
  TrimLoop loop;
  for (std::size_t k = 0; k < flat.size(); ++k) {
    loop.push_back({{to_trim_segment(flat[k])}});
    const Bezier gap{{Vec4(evaluate(flat[k], 1), 1), Vec4(evaluate(flat[(k + 1) % flat.size()], 0), 1)}};
    if (glm::distance(gap.points[0], gap.points[1]) > flat_share) loop.push_back({{to_trim_segment(gap)}});
  }
  return loop;
}

}  // namespace

double distance_from(const Plane& plane, const Outline& outline) {
  double furthest = 0;
  for (const Vec3& p : polygon_of(outline)) furthest = std::max(furthest, std::abs(plane.height(p)));
  return furthest;
}

NearestPlane nearest_plane(const Outline& outline) {
  const std::vector<Vec3> p = polygon_of(outline);
  Vec3 twice_area(0);
  Vec3 sum(0);
  Box box;
  for (std::size_t k = 0; k < p.size(); ++k) {
    twice_area += glm::cross(p[k] - p[0], p[(k + 1) % p.size()] - p[0]);
    sum += p[k] - p[0];
    box.add(p[k]);
  }
  const Vec3 normal = unit_or_zero(twice_area);
  const Plane plane{normal, glm::dot(normal, p[0] + sum / static_cast<double>(p.size()))};
  return {plane, glm::length(twice_area) / 2, distance_from(plane, outline), box.diagonal()};
}

NearestPlane nearest_plane(const std::vector<Outline>& outlines) {
  NearestPlane largest;
  for (const Outline& outline : outlines) {
    if (const NearestPlane own = nearest_plane(outline); own.area > largest.area) largest = own;
  }
  for (const Outline& outline : outlines)
    largest.deviation = std::max(largest.deviation, distance_from(largest.plane, outline));
  return largest;
}

bool surrounds(const Outline& outline, const Plane& plane, const Vec3& point) {
  const std::vector<Vec3> p = polygon_of(outline);
  const auto ray_to = [&](const Vec3& corner) {
    return corner - point - glm::dot(corner - point, plane.normal) * plane.normal;
  };
  double turn = 0;
  for (std::size_t k = 0; k < p.size(); ++k) {
    const Vec3 a = ray_to(p[k]);
    const Vec3 b = ray_to(p[(k + 1) % p.size()]);
    turn += std::atan2(glm::dot(glm::cross(a, b), plane.normal), glm::dot(a, b));
  }
  return std::abs(turn) > pi;
}

std::vector<Outline> chained(std::vector<Outline> stretches, double tolerance) {
  std::vector<Outline> outlines;
  bool is_closed = true;
  while (!stretches.empty()) {
    if (is_closed) outlines.emplace_back();
    Outline& outline = outlines.back();
    std::tuple nearest(infinity, false, stretches.begin());
    for (auto each = stretches.begin(); !is_closed && each != stretches.end(); ++each) {
      const Vec3 end = evaluate(outline.back(), 1);
      nearest = std::min({nearest,
                          {glm::distance(end, evaluate(each->front(), 0)), false, each},
                          {glm::distance(end, evaluate(each->back(), 1)), true, each}});
    }
    const auto [gap, is_backward, next] = nearest;
    if (is_backward) *next = reversed_chain(std::move(*next));
    outline.insert(outline.end(), next->begin(), next->end());
    stretches.erase(next);
    is_closed = glm::distance(evaluate(outline.back(), 1), evaluate(outline.front(), 0)) <= tolerance;
  }
  return outlines;
}

Nurbs face_within(const std::vector<Outline>& outlines) {
  const NearestPlane found = nearest_plane(outlines);
  if (!found.has_area()) throw Error("a cap would have no area");
  const Vec3 x = perpendicular(found.plane.normal);
  const Vec3 y = glm::cross(found.plane.normal, x);
  const Mat4 to_plane{{x.x, y.x, 0, 0}, {x.y, y.y, 0, 0}, {x.z, y.z, 0, 0}, {0, 0, 0, 1}};
  Box box;
  for (const Outline& outline : outlines) {
    for (const Bezier& segment : outline) box.add(hull_box(as_patch(transformed(segment, to_plane))));
  }
  constexpr double margin = 0.05;  // so that no trim curve runs along the surface's own border
  box = box.grown(margin * box.diagonal());
  Nurbs face{{clamped_knots(1, 2), clamped_knots(1, 2)}};
  for (int c = 0; c < 4; ++c)
    face.points.push_back({found.plane.offset * found.plane.normal + box.corner(c).x * x + box.corner(c).y * y});
  const Mat4 to_unit_square = scaling(Vec3(0), 1.0 / box.size()) * translation({-box.min.x, -box.min.y, 0}) * to_plane;
  for (const Outline& outline : outlines) {
    if (TrimLoop loop = trim_loop_of(outline, to_unit_square); !loop.empty())
      face.trim.loops.push_back(std::move(loop));
  }
  if (found.is_flat()) face.trim.tolerance = found.deviation;
  return face;
}

}  // namespace patchlab
