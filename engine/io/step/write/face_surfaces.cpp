#include "patchlab/io/step/write/face_surfaces.h"

#include "patchlab/model/topology/analytic_types.h"

namespace patchlab::step {
namespace {

using SurfaceKind = AnalyticSurface::Kind;

// Of the face's size. A B-spline that is further from a cylinder than this stays a B-spline.
constexpr double analytic_share = 1e-8;
// The sine of an angle that counts as none.
constexpr double no_angle = 1e-7;

Vec3 outward_from_axis(const AnalyticSurface& surface, const Vec3& p) {
  return p - surface.origin - glm::dot(p - surface.origin, surface.axis) * surface.axis;
}

// Its poles must be those of the NURBS, whose one family of iso-lines then lies in parallel planes.
std::optional<Vec3> axis_of_sphere(const Patch& patch) {
  for (const Direction direction : {Direction::u, Direction::v}) {
    const auto normal_at = [&](double level) {
      const Bezier line = section(patch, direction, level);
      return unit_or_zero(glm::cross(evaluate(line, 0.5) - evaluate(line, 0), evaluate(line, 1) - evaluate(line, 0.5)));
    };
    const Vec3 axis = normal_at(0.3);
    if (axis != Vec3(0) && glm::length(glm::cross(axis, normal_at(0.7))) < no_angle) return axis;
  }
  return std::nullopt;
}

// Where the angle about the axis starts: on a seam, and otherwise where the NURBS does.
Vec3 start_of_angles(const Model& model, Index face, const AnalyticSurface& surface, std::span<const Index> seams) {
  const auto bearing = [&](const Vec3& p) { return unit_or_zero(outward_from_axis(surface, p)); };
  for (const Index seam : seams) {
    const Coedge& coedge = model.sewing().coedges()[seam];
    const auto at_share = [&](double share) {
      return bearing(coedge.at(coedge.between(0, coedge.end(), share)).position);
    };
    if (glm::distance(at_share(0.4), at_share(0.6)) < no_angle) return at_share(0.5);
  }
  const Vec3 start = bearing(evaluate(model.patch(model.first_patch(face)), Vec2(0)));
  return std::abs(glm::dot(start, surface.axis)) < no_angle && start != Vec3(0) ? start : perpendicular(surface.axis);
}

}  // namespace

Vec2 RoundSurface::parameters_of(const Vec3& p) const {
  const Vec3 outward = outward_from_axis(shape, p);
  const double height = glm::dot(p - shape.origin, shape.axis);
  const double from_centre = glm::length(outward) - (shape.kind == SurfaceKind::torus ? shape.radius : 0);
  return {std::atan2(glm::dot(outward, glm::cross(shape.axis, x)), glm::dot(outward, x)),
          has_two_angles() ? std::atan2(height, from_centre) : height};
}

WrittenSurface write_surface(const Model& model, Index face, std::span<const Index> seams, EntityWriter& out) {
  const auto as_spline = [&] { return WrittenSurface{out.spline(*model.object(face).shape.as<Nurbs>())}; };
  const Index first = model.first_patch(face);
  std::optional<AnalyticSurface> found =
      analytic_surface(model, first, analytic_share * model.object_hull(face).diagonal());
  if (!found) return as_spline();
  AnalyticSurface& surface = *found;
  Index kept = first;
  while (model.coverage(kept) == Coverage::outside) ++kept;
  const Patch patch = model.patch(kept);
  const SurfaceJet middle =
      derivatives(patch, model.region(kept) != nullptr ? model.region(kept)->bounds().at(Vec2(0.5)) : Vec2(0.5));
  const Vec3 facing = glm::cross(middle.du, middle.dv);
  if (surface.kind == SurfaceKind::plane) {
    const Vec3 x = unit_or_zero(glm::cross(glm::cross(surface.axis, middle.du), surface.axis));
    return {out.add("PLANE('',{})",
                    out.placement(surface.origin, surface.axis, x != Vec3(0) ? x : perpendicular(surface.axis))),
            true, true};
  }
  if (surface.kind == SurfaceKind::sphere) {
    const std::optional<Vec3> axis = axis_of_sphere(patch);
    if (!axis) return as_spline();
    surface.axis = *axis;
  }
  const Vec3 radial = outward_from_axis(surface, middle.position);
  const Vec3 x = start_of_angles(model, face, surface, seams);
  const auto written = [&](const char* type, const Vec3& origin, const std::string& sizes, const Vec3& normal) {
    RoundSurface round{surface, x};
    round.shape.origin = origin;
    return WrittenSurface{out.add("{}('',{},{})", type, out.placement(origin, surface.axis, x), sizes),
                          glm::dot(normal, facing) > 0, false, round};
  };
  if (surface.kind == SurfaceKind::cylinder)
    return written("CYLINDRICAL_SURFACE", surface.origin, real(surface.radius), radial);
  if (surface.kind == SurfaceKind::sphere)
    return written("SPHERICAL_SURFACE", surface.origin, real(surface.radius), middle.position - surface.origin);
  if (surface.kind == SurfaceKind::cone) {
    // Other programs lose their way on a cone that is all but flat.
    constexpr double flattest = 1e3;
    const double slope = std::tan(surface.half_angle);
    if (!(slope < flattest)) return as_spline();
    const double height = glm::dot(middle.position - surface.origin, surface.axis);
    return written("CONICAL_SURFACE", surface.origin + height * surface.axis,
                   real(slope * height) + ',' + real(surface.half_angle), unit_or_zero(radial) - slope * surface.axis);
  }
  const auto from_tube = [&](double side) {
    return middle.position - surface.origin - side * surface.radius * unit_or_zero(radial);
  };
  const auto miss = [&](double side) { return std::abs(glm::length(from_tube(side)) - surface.minor_radius); };
  // Programs disagree on which way the inner sheet of a torus faces.
  if (miss(-1) < miss(1)) return as_spline();
  const std::string radii = real(surface.radius) + ',' + real(surface.minor_radius);
  const bool crosses_axis = surface.minor_radius > surface.radius;
  return written(crosses_axis ? "DEGENERATE_TOROIDAL_SURFACE" : "TOROIDAL_SURFACE", surface.origin,
                 crosses_axis ? radii + ",.T." : radii, from_tube(1));
}

}  // namespace patchlab::step
