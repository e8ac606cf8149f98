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

}  // namespace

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
