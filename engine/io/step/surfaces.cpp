#include "patchlab/io/step/surfaces.h"

#include "patchlab/io/step/curves.h"
#include "patchlab/scene/validation.h"

namespace patchlab::step {
namespace {

std::unique_ptr<Surface> spline_for(Nurbs nurbs, const Units& units, const FaceExtent& extent) {
  // Shares of the surface's size by which its sides may miss each other and still meet.
  constexpr double closed_share = 1e-6;
  constexpr double seamed_share = 1e-3;
  Box box;
  for (const ControlPoint& p : nurbs.points) {
    validate_point(p);
    box.add(p.position);
  }
  const double tolerance =
      std::max(units.uncertainty, (extent.has_seam ? seamed_share : closed_share) * box.diagonal());
  return spline_surface(std::move(nurbs), tolerance);
}

Nurbs read_bspline_surface(const Node& surface, const Units& units) {
  const Node values = surface.own("B_SPLINE_SURFACE", 1);
  const Node rows = values[2];
  const Node weights =
      surface.is("RATIONAL_B_SPLINE_SURFACE") ? surface.own("RATIONAL_B_SPLINE_SURFACE", 8)[0] : Node();
  const Node knots = surface.own("B_SPLINE_SURFACE_WITH_KNOTS", 8);
  Nurbs nurbs{{read_knots(surface, values[0], rows.size(), knots[0], knots[2]),
               read_knots(surface, values[1], rows[0].size(), knots[1], knots[3])}};
  // In the file v runs fastest.
  for (std::size_t j = 0; j < rows[0].size(); ++j) {
    for (std::size_t i = 0; i < rows.size(); ++i) {
      nurbs.points.push_back({read_point(rows[i][j], units), weights ? weights[i][j].number() : 1});
      if (nurbs.points.back().weight <= 0) surface.fail(surface.label() + " has a weight that is not positive");
    }
  }
  return nurbs;
}

FileSurface read_elementary(const Node& surface, const Units& units, const FaceExtent& extent) {
  const Axes axes = read_axes(surface[1], units);
  if (surface.is("PLANE")) return {plane_surface(axes.origin, axes.x, axes.y), false, Vec2(units.millimetres)};
  const double radius = units.millimetres * surface[2].number();
  Profile profile{false, {radius, 0}, {0, 1}};
  if (surface.is("CONICAL_SURFACE")) {
    // Some files give degrees, whatever they declare. No cone opens by a right angle or more.
    const double angle = units.radians * surface[3].number();
    profile.x.x = std::tan(std::abs(angle) < pi / 2 || units.radians != 1 ? angle : to_radians(angle));
  } else if (surface.is("SPHERICAL_SURFACE")) {
    profile = {true, Vec2(0), {radius, 0}, {0, radius}};
  } else if (!surface.is("CYLINDRICAL_SURFACE")) {
    // The inner sheet of a degenerate torus faces outward, as does that of a torus with a negative radius.
    const double minor = units.millimetres * surface[3].number();
    profile = {true, {surface[4].is_false() ? -std::abs(radius) : radius, 0}, {minor, 0}, {0, minor}};
  }
  const bool states_sheet = surface.is("DEGENERATE_TOROIDAL_SURFACE");
  return {turned_surface(axes, profile, states_sheet ? std::span<const Vec3>() : extent.samples), false,
          Vec2(units.radians, profile.is_circle ? units.radians : units.millimetres)};
}

// How far from `point` a curve without an end must go to pass all of the face.
double reach_from(const Vec3& point, const FaceExtent& extent) {
  return extent.box.empty() ? infinity : 2 * (glm::distance(point, extent.box.centre()) + extent.box.diagonal());
}

FileSurface read_extrusion(const Node& surface, const Units& units, const FaceExtent& extent, int depth) {
  const Curve curve = read_curve(surface[1], units, depth + 1);
  const Vec3 along = read_vector(surface[2], units);
  const Vec3 direction = glm::normalize(along);
  const Vec2 parameter_units(1, glm::length(along));
  if (curve.kind == Curve::Kind::line)
    return {plane_surface(curve.origin, curve.x, direction), curve.is_reversed, parameter_units};
  if (extent.box.empty()) refuse_geometry(surface, "an unbounded surface");
  const LoweredCurve section = curve.whole(reach_from(curve.origin, extent));
  Rect range{Vec2(infinity), Vec2(-infinity)};
  for (const ControlPoint& p : section.points) {
    const double height = glm::dot(extent.box.centre() - p.position, direction);
    range = {glm::min(range.min, height - extent.box.diagonal()), glm::max(range.max, height + extent.box.diagonal())};
  }
  return {spline_for(extruded(section, direction, range).nurbs(), units, extent)};
}

// A line or a circle in a plane through the axis. `axes` gets its x towards the curve.
std::optional<Profile> profile_of(const Curve& curve, Axes& axes) {
  constexpr double flat_share = 1e-9;
  const bool is_circle = curve.kind == Curve::Kind::ellipse &&
                         std::abs(glm::length(curve.x) - glm::length(curve.y)) <= flat_share * glm::length(curve.x);
  if (curve.kind != Curve::Kind::line && !is_circle) return std::nullopt;
  const Vec2 range = curve.trim.value_or(Vec2(0, is_circle ? 2 * pi : 1));
  const auto outward = [&](double share) {
    const Vec3 offset = curve.at(std::lerp(range.x, range.y, share)) - axes.origin;
    return offset - glm::dot(offset, axes.z) * axes.z;
  };
  // A whole circle about the axis sweeps its sphere twice, facing both ways. Its first half is meant.
  constexpr double clearly_wider = 100;
  const Vec3 early = outward(0.1);
  const Vec3 later = outward(0.6);
  axes =
      axes_about(axes.origin, axes.z, unit_or_zero(max_norm(later) > clearly_wider * max_norm(early) ? later : early));
  const Vec3 origin = axes.local(curve.origin);
  const Vec3 x = axes.local(axes.origin + curve.x);
  const Vec3 y = axes.local(axes.origin + curve.y);
  if (std::abs(origin.y) + std::abs(x.y) + std::abs(y.y) > flat_share * (max_norm(origin) + max_norm(x)))
    return std::nullopt;
  return Profile{is_circle, {origin.x, origin.z}, {x.x, x.z}, {y.x, y.z}};
}

FileSurface read_revolution(const Node& surface, const Units& units, const FaceExtent& extent, int depth) {
  const Curve curve = read_curve(surface[1], units, depth + 1);
  Axes axes = read_axes(surface[2], units);
  if (const std::optional<Profile> profile = extent.samples.empty() ? std::nullopt : profile_of(curve, axes))
    return {turned_surface(axes, *profile, extent.samples), curve.is_reversed};
  const LoweredCurve profile = curve.whole(reach_from(axes.origin, extent) + glm::distance(curve.origin, axes.origin));
  return {spline_for(revolved(profile, axes.origin, axes.z, {Vec2(0), Vec2(2 * pi)}).nurbs(), units, extent)};
}

FileSurface read_rectangle(const Node& surface, const Units& units, const FaceExtent& extent, int depth) {
  FileSurface read = read_surface(surface[1], units, extent, depth + 1);
  read.is_reversed = read.is_reversed != (surface[6].is_false() != surface[7].is_false());
  if (!extent.samples.empty()) return read;  // the face's loops bound it
  if (!read.parameter_units) refuse_geometry(surface, "a surface");
  Rect& trim = read.trim.emplace();
  for (const int d : {0, 1}) {
    double from = (*read.parameter_units)[d] * surface[2 + 2 * d].number();
    double to = (*read.parameter_units)[d] * surface[3 + 2 * d].number();
    if (surface[6 + d].is_false()) std::swap(from, to);
    if (to <= from) to += read.surface->period[d];
    trim.min[d] = std::min(from, to);
    trim.max[d] = std::max(from, to);
  }
  return read;
}

}  // namespace

FileSurface read_surface(const Node& surface, const Units& units, const FaceExtent& extent, int depth) {
  check_depth(surface, depth);
  if (surface.is_any({"PLANE", "CYLINDRICAL_SURFACE", "CONICAL_SURFACE", "SPHERICAL_SURFACE", "TOROIDAL_SURFACE",
                      "DEGENERATE_TOROIDAL_SURFACE"}))
    return read_elementary(surface, units, extent);
  if (surface.is_any({"B_SPLINE_SURFACE_WITH_KNOTS", "QUASI_UNIFORM_SURFACE", "UNIFORM_SURFACE", "BEZIER_SURFACE",
                      "B_SPLINE_SURFACE"}))
    return {spline_for(read_bspline_surface(surface, units), units, extent), false, Vec2(1)};
  if (surface.is("SURFACE_OF_LINEAR_EXTRUSION")) return read_extrusion(surface, units, extent, depth);
  if (surface.is("SURFACE_OF_REVOLUTION")) return read_revolution(surface, units, extent, depth);
  if (surface.is("RECTANGULAR_TRIMMED_SURFACE")) return read_rectangle(surface, units, extent, depth);
  if (!surface.is("OFFSET_SURFACE")) refuse_geometry(surface, "a surface");
  const double distance = units.millimetres * surface[2].number();
  FaceExtent wider = extent;
  if (!wider.box.empty()) wider.box = wider.box.grown(std::abs(distance));
  FileSurface read = read_surface(surface[1], units, wider, depth + 1);
  read.surface = read.surface->offset(read.is_reversed ? -distance : distance);
  return read;
}

}  // namespace patchlab::step
