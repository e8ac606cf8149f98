#include "patchlab/io/step/curves.h"

#include <fmt/format.h>

#include "patchlab/geometry/bounds.h"
#include "patchlab/geometry/construct/fit.h"
#include "patchlab/geometry/nurbs_refinement.h"
#include "patchlab/scene/limits.h"
#include "patchlab/scene/validation.h"

namespace patchlab::step {
namespace {

using CurveKind = Curve::Kind;

// A conic's ends that are nearer than this, in radians, are one point, and it goes right round.
constexpr double same_angle = 1e-9;
// A hyperbola is past the limit of the coordinates long before this parameter.
constexpr double most_hyperbolic_angle = 60;

// How far a conic turns from one angle to the other: more than nothing, and at most once round.
double turn_between(double from, double to) {
  const double turn = to - from - 2 * pi * std::floor((to - from) / (2 * pi));
  return turn < same_angle || turn > 2 * pi - same_angle ? 2 * pi : turn;
}

// A spline as its Bézier segments, with a parameter that counts them.
class Segments {
 public:
  explicit Segments(const Nurbs& spline) : list_(segments_of(spline)) {}

  double end() const { return static_cast<double>(list_.size()); }
  Vec3 front() const { return cartesian(list_.front().points.front()); }
  Vec3 back() const { return cartesian(list_.back().points.back()); }
  double size() const { return box_of(list_).diagonal(); }

  // The distance, and the parameter. `preferred` is 0 or the end, and is taken unless another point is much nearer.
  std::pair<double, double> nearest(const Vec3& point, double preferred, double rounding) const {
    const std::pair at_end(glm::distance(point, preferred == 0 ? front() : back()), preferred);
    std::pair best = at_end;
    for (std::size_t k = 0; k < list_.size() && at_end.first > rounding; ++k) {
      if (!hull_box(as_patch(list_[k])).grown(best.first).contains(point)) continue;
      const double t = closest_parameter(list_[k], point);
      best = std::min(best, {glm::distance(evaluate(list_[k], t), point), static_cast<double>(k) + t});
    }
    constexpr double much_nearer = 0.5;
    return best.first < much_nearer * at_end.first ? best : at_end;
  }

  void append(double from, double to, std::vector<Bezier>& stretch) const {
    constexpr double sliver = 1e-9;
    for (auto k = static_cast<std::size_t>(from); static_cast<double>(k) < to; ++k) {
      const Vec2 part = glm::clamp(Vec2(from, to) - static_cast<double>(k), 0.0, 1.0);
      if (part.y - part.x > sliver)
        stretch.push_back(part == Vec2(0, 1) ? list_[k] : subcurve(list_[k], part.x, part.y));
    }
  }

 private:
  std::vector<Bezier> list_;
};

std::vector<Bezier> spline_stretch(const Nurbs& spline, const Vec3& start, const Vec3& stop, double uncertainty) {
  // Shares of the curve's size.
  constexpr double rounding_share = 1e-9;
  constexpr double closed_share = 1e-6;
  constexpr double open_share = 1e-2;
  const Segments all(spline);
  const double size = all.size();
  const auto [start_gap, from] = all.nearest(start, 0, rounding_share * size);
  const auto [stop_gap, to] = all.nearest(stop, all.end(), rounding_share * size);
  const double slack = std::max({uncertainty, closed_share * size, 2 * (start_gap + stop_gap)});
  const bool is_closed = glm::distance(all.front(), all.back()) <= std::min(slack, open_share * size);
  std::vector<Bezier> stretch;
  if (start == stop && !is_closed) {
    all.append(0, all.end(), stretch);
  } else if (from < to) {
    all.append(from, to, stretch);
  } else if (is_closed) {
    all.append(from, all.end(), stretch);
    all.append(0, to, stretch);
  } else {  // the file has its direction wrong
    all.append(to, from, stretch);
    return reversed_chain(std::move(stretch));
  }
  return stretch;
}

std::vector<Bezier> line_stretch(const Curve& line, const Vec3& start, const Vec3& stop) {
  // A line that misses its vertices by more than this share of the edge is of no use.
  constexpr double most_miss = 1e-2;
  if (start == stop) return {};
  const Vec3 from = line.at(line.parameter_of(start));
  const Vec3 to = line.at(line.parameter_of(stop));
  const bool is_near = glm::distance(from, start) + glm::distance(to, stop) <= most_miss * glm::distance(start, stop);
  return {{{Vec4(is_near ? from : start, 1), Vec4(is_near ? to : stop, 1)}}};
}

Curve spline_curve(Nurbs spline) {
  for (const ControlPoint& p : spline.points) validate_point(p);
  return {.kind = CurveKind::spline, .spline = std::move(spline)};
}

Curve read_bspline(const Node& curve, const Units& units) {
  const Node values = curve.own("B_SPLINE_CURVE", 1);
  const Node weights = curve.is("RATIONAL_B_SPLINE_CURVE") ? curve.own("RATIONAL_B_SPLINE_CURVE", 6)[0] : Node();
  const Node knots = curve.own("B_SPLINE_CURVE_WITH_KNOTS", 6);
  Nurbs spline;
  spline.knots[0] = read_knots(curve, values[0], values[1].size(), knots[0], knots[1]);
  for (std::size_t k = 0; k < values[1].size(); ++k) {
    spline.points.push_back({read_point(values[1][k], units), weights ? weights[k].number() : 1});
    if (spline.points.back().weight <= 0) curve.fail(curve.label() + " has a weight that is not positive");
  }
  return spline_curve(std::move(spline));
}

Curve read_polyline(const Node& curve, const Units& units) {
  std::vector<Bezier> sides;
  for (std::size_t k = 1; k < curve[1].size(); ++k)
    sides.push_back({{Vec4(read_point(curve[1][k - 1], units), 1), Vec4(read_point(curve[1][k], units), 1)}});
  if (sides.empty()) curve[1][1].refuse("a second point");
  return spline_curve(nurbs_of_chain(sides));
}

Curve read_conic(const Node& curve, const Units& units) {
  const Axes axes = read_axes(curve[1], units);
  const double first = units.millimetres * curve[2].number();
  if (curve.is("PARABOLA")) return {CurveKind::parabola, axes.origin, first * axes.x, 2 * first * axes.y};
  const double second = curve.is("CIRCLE") ? first : units.millimetres * curve[3].number();
  return {curve.is("HYPERBOLA") ? CurveKind::hyperbola : CurveKind::ellipse, axes.origin, first * axes.x,
          second * axes.y};
}

// An end of a trimmed curve is a parameter, a point, or both.
struct TrimEnd {
  TrimEnd(const Node& choices, const Units& units) {
    for (const Node& choice : choices.items()) {
      if (choice.is_number()) parameter = choice.number();
      if (choice.is("CARTESIAN_POINT")) point = read_point(choice, units);
    }
    if (!parameter && !point) choices.refuse("an end of its trim");
  }

  std::optional<double> parameter;
  std::optional<Vec3> point;
};

Curve read_trimmed(const Node& trimmed, const Units& units, int depth) {
  Curve curve = read_curve(trimmed[1], units, depth + 1);
  std::array ends{TrimEnd(trimmed[2], units), TrimEnd(trimmed[3], units)};
  if (trimmed[4].is_false()) curve.is_reversed = !curve.is_reversed;
  if (curve.is_reversed) std::swap(ends[0], ends[1]);
  // Programs disagree on the units of a parameter, and never on a point.
  const auto parameter = [&](const TrimEnd& end) {
    if (end.point && curve.kind != CurveKind::spline) return curve.parameter_of(*end.point);
    return end.parameter.value_or(0) * (curve.kind == CurveKind::ellipse ? units.radians : 1);
  };
  const double from = parameter(ends[0]);
  const double to = parameter(ends[1]);
  if (curve.kind == CurveKind::spline && ends[0].point && ends[1].point) {
    const std::vector<Bezier> stretch = spline_stretch(curve.spline, *ends[0].point, *ends[1].point, units.uncertainty);
    if (!stretch.empty()) curve.spline = nurbs_of_chain(stretch);
    curve.trim.reset();
  } else if (curve.kind == CurveKind::ellipse) {
    curve.trim = Vec2(from, from + turn_between(from, to));
  } else {
    curve.trim = Vec2(std::min(from, to), std::max(from, to));
    if (from > to) curve.is_reversed = !curve.is_reversed;
  }
  return curve;
}

bool is_composite(const Node& curve) {
  return curve.is_any({"COMPOSITE_CURVE", "COMPOSITE_CURVE_ON_SURFACE", "BOUNDARY_CURVE", "OUTER_BOUNDARY_CURVE"});
}

bool holds_a_curve(const Node& curve) {
  return curve.is_any({"SURFACE_CURVE", "SEAM_CURVE", "INTERSECTION_CURVE", "BOUNDED_SURFACE_CURVE"});
}

}  // namespace

Vec3 Curve::at(double t) const {
  switch (kind) {
    case Kind::ellipse: return origin + std::cos(t) * x + std::sin(t) * y;
    case Kind::hyperbola: return origin + std::cosh(t) * x + std::sinh(t) * y;
    case Kind::parabola: return origin + t * t * x + t * y;
    default: return origin + t * x;
  }
}

double Curve::parameter_of(const Vec3& point) const {
  const auto share = [&](const Vec3& axis) {
    return axis != Vec3(0) ? glm::dot(point - origin, axis) / glm::dot(axis, axis) : 0;
  };
  switch (kind) {
    case Kind::ellipse: return std::atan2(share(y), share(x));
    case Kind::hyperbola: return std::asinh(share(y));
    case Kind::parabola: return share(y);
    default: return share(x);
  }
}

LoweredCurve Curve::lowered(double from, double to) const {
  if (!(from < to)) throw Error("its curve has no length");
  switch (kind) {
    case Kind::line: return {{{1, {from, from, to, to}, from, to}}, {{at(from)}, {at(to)}}};
    case Kind::parabola:
      return {{{2, {from, from, from, to, to, to}, from, to}},
              {{at(from)}, {origin + from * to * x + (from + to) / 2 * y}, {at(to)}}};
    case Kind::ellipse: return conic_arcs(origin, x, y, from, to);
    case Kind::hyperbola:
      if (std::max(-from, to) > most_hyperbolic_angle) throw Error("its hyperbola has no end");
      return conic_arcs(origin, x, y, from, to, MappedKnots::Speed::hyperbolic);
    case Kind::spline: break;
  }
  Cropped part = crop(spline.knots[0].degree, spline.knots[0].knots, 0, from, to);
  LoweredCurve curve{{std::move(part.knots)}};
  for (const int i : part.points) curve.points.push_back(spline.points[i]);
  return curve;
}

LoweredCurve Curve::whole(double reach) const {
  Vec2 range(0, 2 * pi);
  if (trim) {
    range = *trim;
  } else if (kind == Kind::spline) {
    range = {spline.knots[0].from, spline.knots[0].to};
  } else if (kind != Kind::ellipse) {
    if (reach == infinity) throw Error("its curve has no end");
    const double t = reach / glm::length(kind == Kind::line ? x : y);
    range = Vec2(-1, 1) * (kind == Kind::hyperbola ? std::asinh(t) : t);
  }
  LoweredCurve curve = lowered(range.x, range.y);
  if (!is_reversed) return curve;
  Nurbs turned = reversed(curve.nurbs());
  return {{std::move(turned.knots[0]), curve.along.speed}, std::move(turned.points)};
}

Knots read_knots(const Node& spline, const Node& degree, std::size_t points, const Node& counts, const Node& values) {
  Knots knots{degree.integer(1, max_degree)};
  const int n = knots.degree;
  const auto count = static_cast<int>(points);
  if (count <= n) spline.fail(fmt::format("{} has too few points for its degree", spline.label()));
  const bool is_uniform = spline.is_any({"UNIFORM_CURVE", "UNIFORM_SURFACE"});
  const bool is_bezier = spline.is_any({"BEZIER_CURVE", "BEZIER_SURFACE"});
  for (int i = -n; i <= count && !counts.is_list(); ++i) {
    const int clamped = std::clamp(i, 0, count - n);
    knots.knots.push_back(is_uniform ? i : is_bezier ? (clamped + n - 1) / n : clamped);
  }
  for (std::size_t k = 0; k < counts.size() && std::ssize(knots.knots) <= count + n + 1; ++k)
    knots.knots.insert(knots.knots.end(), counts[k].integer(0, 2 * max_degree), values[k].number());
  if (knots.point_count() != count)
    spline.fail(fmt::format("the knots of {} do not suit its {} points", spline.label(), count));
  knots.from = knots.knots[n];
  knots.to = knots.knots[count];
  active_spans(knots);  // throws for knots that fall, or have no range
  return knots;
}

Curve read_curve(const Node& curve, const Units& units, int depth) {
  check_depth(curve, depth);
  if (curve.is("LINE")) return {CurveKind::line, read_point(curve[1], units), read_vector(curve[2], units)};
  if (curve.is_any({"CIRCLE", "ELLIPSE", "HYPERBOLA", "PARABOLA"})) return read_conic(curve, units);
  if (holds_a_curve(curve)) return read_curve(curve.own("SURFACE_CURVE", 1)[0], units, depth + 1);
  if (curve.is_any(
          {"B_SPLINE_CURVE_WITH_KNOTS", "QUASI_UNIFORM_CURVE", "UNIFORM_CURVE", "BEZIER_CURVE", "B_SPLINE_CURVE"}))
    return read_bspline(curve, units);
  if (curve.is("TRIMMED_CURVE")) return read_trimmed(curve, units, depth);
  if (curve.is("POLYLINE")) return read_polyline(curve, units);
  if (!is_composite(curve)) refuse_geometry(curve, "a curve");
  std::vector<Bezier> segments;
  for (const Nurbs& piece : read_wire(curve, units, depth + 1))
    std::ranges::move(segments_of(piece), std::back_inserter(segments));
  if (segments.empty()) curve.fail(curve.label() + " has no segments");
  return spline_curve(nurbs_of_chain(segments));
}

std::vector<Bezier> stretch_of(const Curve& curve, const Vec3& start, const Vec3& stop, bool forward,
                               double uncertainty) {
  if (curve.kind == CurveKind::line) return line_stretch(curve, start, stop);
  forward = forward != curve.is_reversed;
  const auto [first, last] = forward ? std::pair(start, stop) : std::pair(stop, start);
  std::vector<Bezier> stretch;
  if (curve.kind == CurveKind::spline) {
    stretch = spline_stretch(curve.spline, first, last, uncertainty);
  } else if (const double from = curve.parameter_of(first), to = curve.parameter_of(last);
             curve.kind == CurveKind::ellipse) {
    stretch = segments_of(curve.lowered(from, from + turn_between(from, to)).nurbs());
  } else if (from != to) {
    stretch = segments_of(curve.lowered(std::min(from, to), std::max(from, to)).nurbs());
    forward = forward == (from < to);
  }
  return forward ? stretch : reversed_chain(std::move(stretch));
}

std::vector<Nurbs> read_wire(const Node& curve, const Units& units, int depth) {
  check_depth(curve, depth);
  if (!is_composite(curve)) return unbroken_pieces(read_curve(curve, units, depth).whole(infinity).nurbs());
  // Composites within composites would multiply at each level, so each counts for several.
  constexpr int levels_for_a_composite = 7;
  std::vector<Nurbs> pieces;
  for (const Node& segment : curve.own("COMPOSITE_CURVE", 1)[0].items()) {
    std::vector<Nurbs> own = read_wire(segment[2], units, depth + levels_for_a_composite);
    if (segment[1].is_false()) std::ranges::reverse(own);
    for (Nurbs& piece : own) pieces.push_back(segment[1].is_false() ? reversed(std::move(piece)) : std::move(piece));
    if (pieces.size() > max_patches) curve.fail(curve.label() + " is past the limit of 2,000,000 segments");
  }
  return pieces;
}

}  // namespace patchlab::step
