#include "patchlab/cad/export_shapes.h"

#include <BRepBuilderAPI_MakeEdge.hxx>
#include <BRepBuilderAPI_MakeFace.hxx>
#include <NCollection_Array1.hxx>
#include <NCollection_Array2.hxx>
#include <fmt/format.h>

#include "patchlab/cad/occt.h"
#include "patchlab/geometry/bounds.h"

namespace patchlab {
namespace {

using opencascade::handle;

// As OpenCASCADE holds them: each value once, with how often it is repeated.
struct CountedKnots {
  explicit CountedKnots(const Knots& k) {
    if (k.degree > Geom_BSplineSurface::MaxDegree())
      throw Error(
          fmt::format("degree {} is past OpenCASCADE's limit of {}", k.degree, Geom_BSplineSurface::MaxDegree()));
    std::vector<double> distinct = k.knots;
    distinct.erase(std::unique(distinct.begin(), distinct.end()), distinct.end());
    values.Resize(1, static_cast<int>(distinct.size()), false);
    counts.Resize(1, values.Size(), false);
    for (int i = 1; i <= values.Size(); ++i) {
      const auto [first, last] = std::equal_range(k.knots.begin(), k.knots.end(), distinct[i - 1]);
      values(i) = *first;
      counts(i) = static_cast<int>(last - first);
    }
  }

  NCollection_Array1<double> values{1, 1};
  NCollection_Array1<int> counts{1, 1};
};

// STEP has no points at infinity, no negative weights, and no knot at which a shape may jump.
bool fits_step(const Nurbs& nurbs) {
  const auto may_jump = [](const Knots& k) {
    for (int i = 1; i + k.degree + 1 < std::ssize(k.knots); ++i) {
      if (k.degree > 0 && k.knots[i] == k.knots[i + k.degree]) return true;
    }
    return false;
  };
  return !may_jump(nurbs.knots[0]) && !may_jump(nurbs.knots[1]) &&
         std::all_of(nurbs.points.begin(), nurbs.points.end(), [](const ControlPoint& p) { return p.weight > 0; });
}

TopoDS_Face whole_face(const Nurbs& nurbs, double pole_size) {
  return BRepBuilderAPI_MakeFace(surface_of(nurbs), pole_size);
}

}  // namespace

handle<Geom_BSplineSurface> surface_of(const Nurbs& nurbs) {
  const auto& [u, v] = nurbs.knots;
  NCollection_Array2<gp_Pnt> poles(1, u.point_count(), 1, v.point_count());
  NCollection_Array2<double> weights(1, u.point_count(), 1, v.point_count());
  for (int k = 0; k < std::ssize(nurbs.points); ++k) {
    poles(k % u.point_count() + 1, k / u.point_count() + 1) = to_point(nurbs.points[k].position);
    weights(k % u.point_count() + 1, k / u.point_count() + 1) = nurbs.points[k].weight;
  }
  const CountedKnots in_u(u);
  const CountedKnots in_v(v);
  handle<Geom_BSplineSurface> surface =
      new Geom_BSplineSurface(poles, weights, in_u.values, in_v.values, in_u.counts, in_v.counts, u.degree, v.degree);
  // Many programs take only clamped knots.
  const Rect range{{span_ends(u).front(), span_ends(v).front()}, {span_ends(u).back(), span_ends(v).back()}};
  if (range.min != Vec2(u.knots.front(), v.knots.front()) || range.max != Vec2(u.knots.back(), v.knots.back()))
    surface->Segment(range.min.x, range.max.x, range.min.y, range.max.y);
  return surface;
}

handle<Geom_BSplineCurve> joined(const std::vector<Bezier>& segments, const std::vector<double>& lengths) {
  Knots knots;
  for (const Bezier& segment : segments) knots.degree = std::max(knots.degree, segment.degree());
  knots.knots.assign(knots.degree + 1, 0);
  std::vector<ControlPoint> points;
  for (const Bezier& segment : segments) {
    const Bezier raised = elevated(segment, knots.degree);
    if (points.empty()) points.push_back(control_point(raised.points[0]));
    const double scale = points.back().weight / raised.points[0].w;
    for (const Vec4& p : std::span(raised.points).subspan(1)) points.push_back(control_point(scale * p));
  }
  constexpr double shortest_share = 1e-6;  // OpenCASCADE takes nearer knots for one
  const double longest = *std::max_element(lengths.begin(), lengths.end());
  for (const double length : lengths)
    knots.knots.insert(knots.knots.end(), knots.degree,
                       knots.knots.back() + (longest > 0 ? std::max(length / longest, shortest_share) : 1));
  knots.knots.push_back(knots.knots.back());
  for (double& knot : knots.knots) knot /= knots.knots.back();

  NCollection_Array1<gp_Pnt> poles(1, static_cast<int>(points.size()));
  NCollection_Array1<double> weights(1, poles.Size());
  for (int k = 1; k <= poles.Size(); ++k) {
    poles(k) = to_point(points[k - 1].position);
    weights(k) = points[k - 1].weight;
  }
  const CountedKnots counted(knots);
  return new Geom_BSplineCurve(poles, weights, counted.values, counted.counts, knots.degree);
}

std::vector<TopoDS_Face> faces_of(const Model& model, Index object, const std::vector<bool>& flipped,
                                  FaceBuilder& builder, bool by_patch) {
  const Geometry& geometry = model.object(object).shape;
  const auto* nurbs = geometry.as<Nurbs>();
  const auto first = flipped.begin() + model.first_patch(object);
  std::vector<TopoDS_Face> faces;
  if (nurbs != nullptr && fits_step(*nurbs) && (geometry.is_face() || !by_patch)) {
    faces = geometry.is_face() ? builder.faces_of(object) : std::vector{whole_face(*nurbs, model.weld_tolerance())};
    const bool turn = std::find(first, flipped.begin() + model.first_patch(object + 1), true) !=
                      flipped.begin() + model.first_patch(object + 1);
    for (TopoDS_Face& face : faces) face.Orientation(turn ? TopAbs_REVERSED : TopAbs_FORWARD);
    return faces;
  }
  if (geometry.is_face())
    throw Error("it has a weight that is not positive, or a knot repeated more often than its degree");
  for (Index p = model.first_patch(object); p < model.first_patch(object + 1); ++p) {
    if (model.adjacency().is_line(p) && model.adjacency().next_subpatch_of_patch(p) == no_index) continue;
    for (const Patch& part : parts_with_positive_weights(model.patch(p))) {
      const Nurbs span{
          {clamped_knots(part.degree_u, part.degree_u + 1), clamped_knots(part.degree_v, part.degree_v + 1)},
          to_net(part).points};
      faces.push_back(whole_face(span, model.weld_tolerance()));
      if (flipped[p]) faces.back().Reverse();
    }
  }
  return faces;
}

TopoDS_Edge edge_of(const Model& model, Index curve) {
  std::vector<Bezier> segments;
  std::vector<double> lengths;
  for (const Bezier& segment : model.segments_of(curve)) {
    for (const Patch& part : parts_with_positive_weights(as_patch(segment))) {
      segments.push_back({part.points});
      lengths.push_back(hull_box(part).diagonal());
    }
  }
  return BRepBuilderAPI_MakeEdge(joined(segments, lengths));
}

}  // namespace patchlab
