#include "patchlab/geometry/construct/lowered.h"

#include "patchlab/geometry/error.h"

namespace patchlab {
namespace {

using Speed = MappedKnots::Speed;

// No curve or face goes round more often, so a longer range is a fault in the file.
constexpr double most_turns = 1000;

// A range that ends just past a knot would leave a sliver of a span. `outwards` is 1 at its top and -1 at its bottom.
double clear_of_knots(double end, double outwards, std::span<const double> knots, double length) {
  constexpr double rounding = 1e-9;
  constexpr double thinnest = 1e-3;  // what `active_spans` keeps for certain
  for (const double knot : knots) {
    if (std::abs(end - knot) <= rounding * length) return knot;
  }
  const auto is_just_within = [&](double knot) {
    return outwards * (end - knot) > 0 && outwards * (end - knot) < thinnest * length;
  };
  return std::any_of(knots.begin(), knots.end(), is_just_within) ? end + outwards * 2 * thinnest * length : end;
}

}  // namespace

double MappedKnots::operator()(double parameter) const {
  if (speed == Speed::same) return parameter;
  const std::vector<double>& k = knots.knots;
  const auto above = std::upper_bound(k.begin() + 3, k.end() - 3, parameter);
  const double middle = (above[-1] + *above) / 2;
  const double half = (*above - above[-1]) / 2;
  const auto slope = [&](double angle) {
    return speed == Speed::circular ? std::tan(angle / 2) : std::tanh(angle / 2);
  };
  return middle + half * slope(parameter - middle) / slope(half);
}

LoweredCurve conic_arcs(const Vec3& centre, const Vec3& x, const Vec3& y, double from, double to, Speed speed) {
  constexpr double widest_arc = 1.001 * pi / 2;  // so that a full turn, as files round it, is four arcs
  if (!(to - from < most_turns * 2 * pi)) throw Error("its range of angles is too long");
  const int count = static_cast<int>(std::ceil((to - from) / widest_arc));
  const auto pair = [&](double t) {
    return speed == Speed::circular ? Vec2(std::cos(t), std::sin(t)) : Vec2(std::cosh(t), std::sinh(t));
  };
  LoweredCurve curve{{{2, {from}, from, to}, speed}};
  for (int k = 0; k <= 2 * count; ++k) {
    const double t = std::lerp(from, to, k / (2.0 * count));
    const double weight = k % 2 == 0 ? 1 : pair((to - from) / (2 * count)).x;
    curve.points.push_back({centre + (pair(t).x * x + pair(t).y * y) / weight, weight});
    if (k % 2 == 0) curve.along.knots.knots.insert(curve.along.knots.knots.end(), k == 2 * count ? 3 : 2, t);
  }
  return curve;
}

Cropped crop(int degree, std::span<const double> knots, int period, double from, double to) {
  const int count = static_cast<int>(knots.size()) - degree - 1;
  const double length = knots[count] - knots[degree];
  if (period > 0 && !(std::abs(from - knots[degree]) + std::abs(to - knots[degree]) < most_turns * length))
    throw Error("its range lies too far from its knots");
  const auto turns = [&](int i) {
    return period > 0 ? static_cast<int>(std::floor(static_cast<double>(i - degree) / period)) : 0;
  };
  // The end of one turn is written as the start of the next, so that rounding cannot part a repeated knot.
  const auto knot = [&](int i) {
    const double own = knots[i - turns(i) * period];
    return period > 0 && own == knots[count] ? knots[degree] + (turns(i) + 1) * length : own + turns(i) * length;
  };

  // The spans, by their first knots, that hold the range and a little more.
  const double margin = 0.01 * (to - from);
  int first = degree;
  while (period > 0 && knot(first) > from - margin) first -= period;
  while (knot(first + 1) <= from - margin && (period > 0 || first + 1 < count)) ++first;
  int last = first;
  while (knot(last + 1) < to + margin && (period > 0 || last + 1 < count)) ++last;
  std::vector<double> nearby;
  for (int i = first; i <= last + 1; ++i) nearby.push_back(knot(i));
  const double span = to - from;
  from = std::max(clear_of_knots(from, -1, nearby, span), nearby.front());
  to = std::min(clear_of_knots(to, 1, nearby, span), nearby.back());
  if (!(from < to)) throw Error("its range lies outside its knots");
  while (knot(first + 1) <= from) ++first;
  while (knot(last) >= to) --last;

  Cropped part{{degree, {}, from, to}};
  for (int i = first - degree; i <= last + degree + 1; ++i) part.knots.knots.push_back(knot(i));
  for (int i = first - degree; i <= last; ++i) part.points.push_back(period > 0 ? (i % period + period) % period : i);
  return part;
}

LoweredSheet extruded(const LoweredCurve& curve, const Vec3& direction, const Rect& range) {
  const Knots straight{1, {range.min.y, range.min.y, range.max.y, range.max.y}, range.min.y, range.max.y};
  LoweredSheet sheet{{curve.along, {straight}}, {}, curve.error};
  for (const double v : {range.min.y, range.max.y}) {
    for (const ControlPoint& p : curve.points) sheet.points.push_back({p.position + v * direction, p.weight});
  }
  return sheet;
}

LoweredSheet revolved(const LoweredCurve& profile, const Vec3& origin, const Vec3& axis, const Rect& range) {
  LoweredSheet sheet{{MappedKnots{}, profile.along}, {}, profile.error};
  for (const ControlPoint& p : profile.points) {
    const Vec3 centre = origin + glm::dot(p.position - origin, axis) * axis;
    LoweredCurve circle =
        conic_arcs(centre, p.position - centre, glm::cross(axis, p.position - centre), range.min.x, range.max.x);
    for (const ControlPoint& q : circle.points) sheet.points.push_back({q.position, q.weight * p.weight});
    sheet.along[0] = std::move(circle.along);
  }
  return sheet;
}

}  // namespace patchlab
