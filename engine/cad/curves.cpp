#include "patchlab/cad/curves.h"

#include <GeomAdaptor_Curve.hxx>
#include <GeomConvert.hxx>
#include <GeomConvert_ApproxCurve.hxx>
#include <Geom_BSplineCurve.hxx>
#include <Geom_BezierCurve.hxx>
#include <Geom_TrimmedCurve.hxx>
#include <NCollection_Array1.hxx>
#include <gp_Circ.hxx>
#include <gp_Elips.hxx>
#include <gp_Hypr.hxx>

#include "patchlab/cad/occt.h"

namespace patchlab {
namespace {

using Speed = MappedKnots::Speed;

// No curve or face goes round more often, so a longer range is a fault in the file.
constexpr double most_turns = 1000;

LoweredCurve lower_bspline(const opencascade::handle<Geom_BSplineCurve>& curve, double from, double to) {
  const int period = curve->IsPeriodic() ? curve->NbPoles() : 0;
  const NCollection_Array1<double>& knots = curve->KnotSequence();
  Cropped part = crop(curve->Degree(), {&knots.First(), static_cast<std::size_t>(knots.Size())}, period, from, to);
  LoweredCurve lowered{{std::move(part.knots)}};
  for (const int i : part.points) lowered.points.push_back({to_vec(curve->Pole(i + 1)), curve->Weight(i + 1)});
  return lowered;
}

LoweredCurve approximated(const opencascade::handle<Geom_Curve>& curve, double from, double to) {
  constexpr double tolerance = 1e-7;
  constexpr int most_segments = 1000;
  constexpr int most_degree = 8;
  const GeomConvert_ApproxCurve fit(new Geom_TrimmedCurve(curve, from, to), tolerance, GeomAbs_C1, most_segments,
                                    most_degree);
  if (!fit.HasResult()) throw Error("its curve has no exact form, and cannot be approximated");
  LoweredCurve lowered = lower_bspline(fit.Curve(), from, to);
  lowered.error = std::max(fit.MaxError(), tolerance);
  return lowered;
}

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

LoweredCurve lower(opencascade::handle<Geom_Curve> curve, double from, double to) {
  if (!(from < to && to - from < Precision::Infinite() / 2)) throw Error("its curve has no length, or no end");
  while (const auto trimmed = opencascade::handle<Geom_TrimmedCurve>::DownCast(curve)) curve = trimmed->BasisCurve();
  const GeomAdaptor_Curve any(curve);
  const auto about = [&](const gp_Ax2& frame, double x, double y, Speed speed) {
    return conic_arcs(to_vec(frame.Location()), x * to_vec(frame.XDirection().XYZ()),
                      y * to_vec(frame.YDirection().XYZ()), from, to, speed);
  };
  const Vec3 start =
      any.GetType() == GeomAbs_Line || any.GetType() == GeomAbs_Parabola ? to_vec(any.Value(from)) : Vec3(0);
  switch (any.GetType()) {
    case GeomAbs_Line: return {{{1, {from, from, to, to}, from, to}}, {{start}, {to_vec(any.Value(to))}}};
    case GeomAbs_Parabola:
      return {{{2, {from, from, from, to, to, to}, from, to}},
              {{start}, {start + (to - from) / 2 * to_vec(any.DN(from, 1).XYZ())}, {to_vec(any.Value(to))}}};
    case GeomAbs_Circle:
      return about(any.Circle().Position(), any.Circle().Radius(), any.Circle().Radius(), Speed::circular);
    case GeomAbs_Ellipse:
      return about(any.Ellipse().Position(), any.Ellipse().MajorRadius(), any.Ellipse().MinorRadius(), Speed::circular);
    case GeomAbs_Hyperbola:
      return about(any.Hyperbola().Position(), any.Hyperbola().MajorRadius(), any.Hyperbola().MinorRadius(),
                   Speed::hyperbolic);
    case GeomAbs_BezierCurve: return lower_bspline(GeomConvert::CurveToBSplineCurve(curve), from, to);
    case GeomAbs_BSplineCurve: return lower_bspline(any.BSpline(), from, to);
    default: return approximated(curve, from, to);
  }
}

}  // namespace patchlab
