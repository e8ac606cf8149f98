#include "patchlab/cad/surfaces.h"

#include <GeomAdaptor_Surface.hxx>
#include <GeomConvert.hxx>
#include <GeomConvert_ApproxSurface.hxx>
#include <Geom_BSplineSurface.hxx>
#include <Geom_ElementarySurface.hxx>
#include <Geom_OffsetSurface.hxx>
#include <Geom_RectangularTrimmedSurface.hxx>
#include <Geom_SweptSurface.hxx>
#include <NCollection_Array1.hxx>

#include "patchlab/cad/occt.h"

namespace patchlab {
namespace {

using Surface = opencascade::handle<Geom_Surface>;

// Of the surface's size. A lowering that is further off than the first is not exact. A fit aims at the second.
constexpr double exact_share = 1e-8;
constexpr double fitted_share = 1e-7;

LoweredSheet lower_bspline(const opencascade::handle<Geom_BSplineSurface>& surface, const Rect& range) {
  const int period_u = surface->IsUPeriodic() ? surface->NbUPoles() : 0;
  const int period_v = surface->IsVPeriodic() ? surface->NbVPoles() : 0;
  const auto all = [](const NCollection_Array1<double>& knots) { return std::span(&knots.First(), knots.Size()); };
  const Cropped u = crop(surface->UDegree(), all(surface->UKnotSequence()), period_u, range.min.x, range.max.x);
  const Cropped v = crop(surface->VDegree(), all(surface->VKnotSequence()), period_v, range.min.y, range.max.y);
  LoweredSheet sheet{{MappedKnots{u.knots}, MappedKnots{v.knots}}};
  for (const int j : v.points) {
    for (const int i : u.points)
      sheet.points.push_back({to_vec(surface->Pole(i + 1, j + 1)), surface->Weight(i + 1, j + 1)});
  }
  return sheet;
}

std::optional<LoweredSheet> exact_form(const Surface& surface, const Rect& range) {
  const GeomAdaptor_Surface any(surface);
  const auto swept = opencascade::handle<Geom_SweptSurface>::DownCast(surface);
  const auto elementary = opencascade::handle<Geom_ElementarySurface>::DownCast(surface);
  const gp_Ax3 frame = elementary ? elementary->Position() : gp_Ax3();
  switch (any.GetType()) {
    case GeomAbs_Plane:
      return extruded(lower(surface->VIso(0), range.min.x, range.max.x), to_vec(frame.YDirection().XYZ()), range);
    case GeomAbs_Cylinder:
    case GeomAbs_Cone:
    case GeomAbs_Sphere:
    case GeomAbs_Torus:  // a left-handed frame turns the other way
      return revolved(lower(surface->UIso(0), range.min.y, range.max.y), to_vec(frame.Location()),
                      to_vec(frame.XDirection().Crossed(frame.YDirection()).XYZ()), range);
    case GeomAbs_SurfaceOfRevolution:
      return revolved(lower(swept->BasisCurve(), range.min.y, range.max.y), to_vec(any.AxeOfRevolution().Location()),
                      to_vec(swept->Direction().XYZ()), range);
    case GeomAbs_SurfaceOfExtrusion:
      return extruded(lower(swept->BasisCurve(), range.min.x, range.max.x), to_vec(swept->Direction().XYZ()), range);
    case GeomAbs_BezierSurface: return lower_bspline(GeomConvert::SurfaceToBSplineSurface(surface), range);
    case GeomAbs_BSplineSurface: return lower_bspline(any.BSpline(), range);
    default: return std::nullopt;
  }
}

// The furthest that the NURBS is from the surface at the same parameters, in a square of samples.
double deviation(const LoweredSheet& sheet, const Surface& surface, int samples) {
  const Nurbs nurbs = sheet.nurbs();
  const std::array spans{active_spans(nurbs.knots[0]), active_spans(nurbs.knots[1])};
  const std::array ends{span_ends(nurbs.knots[0]), span_ends(nurbs.knots[1])};
  const Rect range{{ends[0].front(), ends[1].front()}, {ends[0].back(), ends[1].back()}};
  double furthest = 0;
  for (int k = 0; k < samples * samples; ++k) {
    const Vec2 theirs = range.at((Vec2(k % samples, k / samples) + 0.37) / static_cast<double>(samples));
    Vec2 uv = sheet.map(theirs);
    std::array<int, 2> span{};
    for (const int d : {0, 1}) {
      const auto above = std::upper_bound(ends[d].begin() + 1, ends[d].end() - 1, uv[d]);
      span[d] = spans[d][above - ends[d].begin() - 1];
      uv[d] = (uv[d] - above[-1]) / (*above - above[-1]);
    }
    furthest = std::max(
        furthest, glm::distance(evaluate(patch_on_spans(nurbs, span), uv), to_vec(surface->Value(theirs.x, theirs.y))));
  }
  return furthest;
}

double size_of(const Surface& surface, const Rect& range) {
  Box box;
  for (int k = 0; k < 9; ++k) {
    const Vec2 uv = range.at(Vec2(k % 3, k / 3) / 2.3);
    box.add(to_vec(surface->Value(uv.x, uv.y)));
  }
  return box.diagonal() + max_norm(box.centre()) / 1000;  // far from the origin, rounding is larger
}

LoweredSheet approximated(const Surface& surface, const Rect& range, double tolerance) {
  constexpr int most_degree = 9;
  constexpr int most_segments = 400;
  constexpr int samples = 24;
  const Surface part = new Geom_RectangularTrimmedSurface(surface, range.min.x, range.max.x, range.min.y, range.max.y);
  const GeomConvert_ApproxSurface fit(part, tolerance, GeomAbs_C1, GeomAbs_C1, most_degree, most_degree, most_segments,
                                      1);
  if (!fit.HasResult()) throw Error("its surface has no exact form, and cannot be approximated");
  // Trimming a periodic surface can move its range by whole periods.
  Vec4 fitted;
  fit.Surface()->Bounds(fitted.x, fitted.z, fitted.y, fitted.w);
  LoweredSheet sheet = lower_bspline(fit.Surface(), {Vec2(fitted), {fitted.z, fitted.w}});
  for (int d = 0; d < 2; ++d) {
    Knots& k = sheet.along[d].knots;
    for (double& knot : k.knots) knot += range.min[d] - fitted[d];
    k.from += range.min[d] - fitted[d];
    k.to += range.min[d] - fitted[d];
  }
  sheet.error = std::max(deviation(sheet, surface, samples), std::numeric_limits<double>::min());
  return sheet;
}

// Without its rectangular trims, and for the offset of a plane, cylinder, cone, sphere or torus, that.
Surface plainest_form(Surface surface) {
  while (const auto trimmed = opencascade::handle<Geom_RectangularTrimmedSurface>::DownCast(surface))
    surface = trimmed->BasisSurface();
  const auto offset = opencascade::handle<Geom_OffsetSurface>::DownCast(surface);
  const Surface equivalent = offset ? offset->Surface() : nullptr;
  return equivalent ? plainest_form(equivalent) : surface;
}

}  // namespace

LoweredSheet lower(Surface surface, Rect range) {
  constexpr int samples = 3;
  surface = plainest_form(surface);
  Rect natural;
  surface->Bounds(natural.min.x, natural.max.x, natural.min.y, natural.max.y);
  for (const int d : {0, 1}) {
    if (!(d == 0 ? surface->IsUPeriodic() : surface->IsVPeriodic())) {
      range.min[d] = std::max(range.min[d], natural.min[d]);
      range.max[d] = std::min(range.max[d], natural.max[d]);
    }
    if (!(range.min[d] < range.max[d])) throw Error("its loops enclose nothing of its surface");
    if (!(range.max[d] - range.min[d] < Precision::Infinite() / 2)) throw Error("its surface has no end");
  }
  const double size = size_of(surface, range);
  const std::optional<LoweredSheet> exact = exact_form(surface, range);
  if (exact && deviation(*exact, surface, samples) <= 2 * exact->error + exact_share * size) return *exact;
  return approximated(surface, range, fitted_share * size);
}

}  // namespace patchlab
