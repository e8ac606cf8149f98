#include "patchlab/scene/validation.h"

#include <fmt/format.h>

#include "patchlab/geometry/bounds.h"
#include "patchlab/geometry/error.h"
#include "patchlab/scene/limits.h"
#include "patchlab/scene/lowering.h"

namespace patchlab {
namespace {

void check_degree(int degree) {
  if (degree < 1) throw Error(fmt::format("degree {} is too low: it must be at least 1", degree));
  if (degree > max_degree) throw Error(fmt::format("degree {} is past the limit of {}", degree, max_degree));
}

bool in_range(const Vec4& v) {
  return std::abs(v.x) + std::abs(v.y) + std::abs(v.z) + std::abs(v.w) <= max_coordinate;  // false for NaN too
}

void check_denominator(const Patch& patch) {
  if (denominator_vanishes(patch)) {
    throw Error("these weights make the denominator vanish, which sends part of the shape to infinity");
  }
}

void check_points(const std::vector<ControlPoint>& points) { std::ranges::for_each(points, validate_point); }

void check_segment(const TrimSegment& segment) {
  check_degree(static_cast<int>(segment.size()) - 1);
  for (const Vec3& p : segment) {
    check_points({{{p.x, p.y, 0}, p.z}});
    if (p.z <= 0) throw Error("a trim curve's weights must be positive");
  }
}

void check_trim(const Nurbs& nurbs) {
  if (nurbs.is_curve() && !nurbs.trim.empty()) throw Error("a curve cannot be trimmed");
  if (!(nurbs.trim.tolerance >= 0 && nurbs.trim.tolerance <= max_coordinate))
    throw Error("the trim's tolerance is out of range");
  for (const TrimLoop& loop : nurbs.trim.loops) {
    if (loop.empty()) throw Error("a trim loop has no curves");
    for (const TrimCurve& curve : loop) {
      if (curve.segments.empty()) throw Error("a trim curve has no segments");
      std::for_each(curve.segments.begin(), curve.segments.end(), check_segment);
    }
  }
}

}  // namespace

void validate_point(const ControlPoint& p) {
  if (!in_range(Vec4(p.position, p.weight)) || (p.weight != 0 && std::abs(p.weight) < 1 / max_coordinate))
    throw Error(fmt::format("a coordinate or weight is not a number within the limit of {:g}", max_coordinate));
}

void validate_net(const Net& net) {
  check_points(net.points);
  check_degree(net.degree_u);
  check_degree(net.degree_v);
  const int needed = (net.degree_u + 1) * (net.degree_v + 1);
  if (std::ssize(net.points) != needed) {
    throw Error(fmt::format("a patch of degree {} by {} needs {} points, but has {}", net.degree_u, net.degree_v,
                            needed, net.points.size()));
  }
  const auto plain = [](const ControlPoint& p) { return p.weight == 1; };
  if (!std::all_of(net.points.begin(), net.points.end(), plain)) check_denominator(to_patch(net));
}

void validate_spline(const Spline& spline) {
  check_points(spline.points);
  check_degree(segment_degree(spline));
  if (!spline.tcb.empty() && spline.tcb.size() != spline.points.size()) {
    throw Error(
        fmt::format("{} tcb entries for {} points: give one for each", spline.tcb.size(), spline.points.size()));
  }
  if (!spline.sharp.empty() && spline.sharp.size() != spline.points.size())
    throw Error(fmt::format("{} points are marked sharp or smooth, of {}", spline.sharp.size(), spline.points.size()));
  for (const Tcb& tcb : spline.tcb) {
    if (!in_range({tcb.tension, tcb.continuity, tcb.bias, 0})) throw Error("a tcb value is out of range");
  }
  for (const Bezier& segment : lower_curve(spline)) check_denominator(as_patch(segment));
}

void validate_revolution(const Revolution& revolution) {
  validate_spline(revolution.profile);
  if (!in_range(Vec4(revolution.axis.origin, 0)) || !in_range(Vec4(revolution.axis.direction, 0)))
    throw Error("the axis is out of range");
  if (!in_range(Vec4(revolution.thickness))) throw Error("the thickness is out of range");
  revolve({{Vec4(0, 0, 0, 1)}}, revolution.axis, revolution.degrees);  // throws for a bad axis or angle
}

void validate_knots_and_points(const Nurbs& nurbs) {
  check_points(nurbs.points);
  check_trim(nurbs);
  double needed = 1;
  for (const Knots& k : std::span(nurbs.knots).first(nurbs.is_curve() ? 1 : 2)) {
    check_degree(k.degree);
    active_spans(k);
    if (!in_range({k.knots.front(), k.knots.back(), 0, 0})) throw Error("a knot is out of range");
    needed *= k.point_count();
  }
  if (needed != static_cast<double>(nurbs.points.size()))
    throw Error(
        fmt::format("the degrees and knots call for {:.0f} points, but there are {}", needed, nurbs.points.size()));
  if (nurbs.is_curve() && unbroken_pieces(nurbs).size() > 1) throw Error("the curve would jump at a repeated knot");
}

}  // namespace patchlab
