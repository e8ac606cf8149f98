#include "patchlab/edit/operations/primitives.h"

#include "patchlab/edit/operations/curve_ops.h"
#include "patchlab/geometry/construct/conic.h"
#include "patchlab/geometry/error.h"
#include "patchlab/scene/limits.h"

namespace patchlab {
namespace {

Vec3 placed(const Placement& placement, const Vec2& p) { return placement.plane.in_space(placement.size * p); }

}  // namespace

std::vector<Item> new_patch_grid(const Placement& placement, std::array<int, 2> counts, std::array<int, 2> degrees) {
  if (std::min({counts[0], counts[1], degrees[0], degrees[1]}) < 1)
    throw Error("counts and degrees must be at least 1");
  if (std::max(degrees[0], degrees[1]) > max_degree) throw Error("the degree is past the limit of 40");
  if (1.0 * counts[0] * counts[1] * (degrees[0] + 1) * (degrees[1] + 1) > 16.0 * max_patches) {
    throw Error("that many control points are past the limit of 2,000,000 bicubic patches");
  }
  const Vec2 cells(counts[0], counts[1]);
  std::vector<Item> grid;
  for (int k = 0; k < counts[0] * counts[1]; ++k) {
    Net net{degrees[0], degrees[1], {}};
    for (int j = 0; j <= net.degree_v; ++j) {
      for (int i = 0; i <= net.degree_u; ++i) {
        const Vec2 at = Vec2(k % counts[0], k / counts[0]) + Vec2(i, j) / Vec2(net.degree_u, net.degree_v);
        net.points.push_back({placed(placement, (2.0 * at - cells) / std::max(cells.x, cells.y))});
      }
    }
    grid.push_back({std::move(net)});
  }
  return grid;
}

Item new_patch(const Placement& placement) {
  // Of the rows and columns of its net, in its own size: an arch one way and a slighter one the other.
  constexpr std::array along_u{0.0, 0.6, 0.6, 0.0};
  constexpr std::array along_v{0.0, 0.3, 0.3, 0.0};
  Item patch = new_patch_grid(placement, {1, 1}, {3, 3})[0];
  const Vec3 up = placement.size * glm::cross(placement.plane.x, placement.plane.y);
  for (std::size_t k = 0; ControlPoint & p : patch.shape.points()) {
    p.position += (along_u.at(k % 4) + along_v.at(k / 4)) * up;
    ++k;
  }
  return patch;
}

Item new_curve(const Placement& placement, CurveKind kind) {
  // Lopsided, since the ladder of an even zigzag collapses onto a line.
  const std::vector<Vec2> arch{{-1, -0.5}, {-0.6, 0.6}, {0.5, 0.8}, {1, -0.3}};
  const std::vector<Vec2> hill{{-1, -0.4}, {-0.1, 0.5}, {1, -0.2}};
  const std::vector<Vec2> wave{{-1, 0}, {-0.65, -0.5}, {-0.25, 0.45}, {0.25, 0.55}, {0.6, -0.4}, {1, 0.1}};
  Spline spline{Basis::catmull_rom};
  for (const Vec2& p : kind == CurveKind::bezier ? arch : kind == CurveKind::chain ? hill : wave)
    spline.points.push_back({placed(placement, p)});
  return {with_kind(std::move(spline), kind)};
}

Item new_arc(const Placement& placement, double degrees) {
  const ProfilePlane& plane = placement.plane;
  const bool circle = std::abs(degrees) == 360;
  const std::vector<Bezier> arcs =
      circular_arc(plane.origin, glm::cross(plane.x, plane.y), placed(placement, {1, 0}), degrees);
  return {as_chain(arcs, circle), circle ? "circle" : "arc"};
}

Item new_nurbs_surface(const Placement& placement) {
  constexpr int side = 6;
  constexpr double hill = 0.6;  // so that it shows what its net does
  Nurbs nurbs{{clamped_knots(3, side), clamped_knots(3, side)}};
  const Vec3 up = placement.size * glm::cross(placement.plane.x, placement.plane.y);
  for (int j = 0; j < side; ++j) {
    for (int i = 0; i < side; ++i) {
      const Vec2 at = 2.0 * Vec2(i, j) / (side - 1.0) - 1.0;
      nurbs.points.push_back(
          {placed(placement, at) + (std::max(std::abs(at.x), std::abs(at.y)) < 0.5 ? hill : 0) * up});
    }
  }
  return {std::move(nurbs)};
}

Item new_nurbs_curve(const Placement& placement) {
  Nurbs nurbs{.points = new_curve(placement, CurveKind::bspline).shape.points()};
  nurbs.knots[0] = clamped_knots(3, static_cast<int>(nurbs.points.size()));
  return {std::move(nurbs)};
}

Item new_conic(const Placement& placement) {
  return {
      chain_of({conic(placed(placement, {-1, -0.5}), placed(placement, {0, 0.5}), placed(placement, {1, -0.5}), 1)}),
      "conic"};
}

std::vector<Item> new_solid(const Placement& placement, Primitive solid) {
  const ProfilePlane& plane = placement.plane;
  const Vec3 across = glm::cross(plane.x, plane.y);
  const auto turned = [&](Spline profile, const char* name) {
    return std::vector<Item>{{Revolution{std::move(profile), {plane.origin, plane.y}}, name}};
  };
  const auto polygon = [&](std::initializer_list<Vec2> corners) {
    Spline spline{Basis::bezier, 1};
    for (const Vec2& p : corners) spline.points.push_back({placed(placement, p)});
    return spline;
  };
  constexpr double ring = 0.75;  // of a torus, whose tube takes the rest
  switch (solid) {
    case Primitive::cylinder: return turned(polygon({{0, 1}, {1, 1}, {1, -1}, {0, -1}}), "cylinder");
    case Primitive::cone: return turned(polygon({{0, 1}, {1, -1}, {0, -1}}), "cone");
    case Primitive::sphere:
      return turned(as_chain(circular_arc(plane.origin, -across, placed(placement, {0, 1}), 180), false), "sphere");
    case Primitive::torus:
      return turned(as_chain(circular_arc(placed(placement, {ring, 0}), -across, placed(placement, {1, 0}), 360), true),
                    "torus");
    case Primitive::box: break;
  }
  std::vector<Item> sides;
  for (int k = 0; k < 6; ++k) {
    const double sign = k < 3 ? 1 : -1;
    Net net{1, 1, {}};
    for (int c = 0; c < 4; ++c) {
      Vec3 p;
      p[k % 3] = sign;
      p[(k + 1) % 3] = c & 1 ? sign : -sign;
      p[(k + 2) % 3] = c & 2 ? 1 : -1;
      net.points.push_back({placed(placement, Vec2(p)) + placement.size * p.z * across});
    }
    sides.push_back({std::move(net), "side " + std::to_string(k + 1)});
  }
  return sides;
}

Item new_lathe(const ProfilePlane& plane, const Vec2& first, const Vec2& second) {
  const Spline line{Basis::catmull_rom, 0, false, false, true, {{plane.in_space(first)}, {plane.in_space(second)}}};
  return {Revolution{line, {plane.origin, plane.y}}, "lathe"};
}

}  // namespace patchlab
