#include "patchlab/cad/export_shapes.h"

#include <BRepBuilderAPI_MakeEdge.hxx>
#include <BRepBuilderAPI_MakeFace.hxx>
#include <BRepLib.hxx>
#include <BRep_Builder.hxx>
#include <Geom2d_Curve.hxx>
#include <GeomAPI.hxx>
#include <Geom_BSplineCurve.hxx>
#include <Geom_BSplineSurface.hxx>
#include <TopoDS_Vertex.hxx>
#include <TopoDS_Wire.hxx>
#include <fmt/core.h>
#include <gp_Pln.hxx>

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

  TColStd_Array1OfReal values{1, 1};
  TColStd_Array1OfInteger counts{1, 1};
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

handle<Geom_BSplineSurface> surface_of(const Nurbs& nurbs) {
  const auto& [u, v] = nurbs.knots;
  TColgp_Array2OfPnt poles(1, u.point_count(), 1, v.point_count());
  TColStd_Array2OfReal weights(1, u.point_count(), 1, v.point_count());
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

// One curve from segments with positive weights, each over a range as long as its polygon.
handle<Geom_BSplineCurve> joined(const std::vector<Bezier>& segments) {
  Knots knots;
  for (const Bezier& segment : segments) knots.degree = std::max(knots.degree, segment.degree());
  knots.knots.assign(knots.degree + 1, 0);
  std::vector<ControlPoint> points;
  std::vector<double> lengths;
  for (const Bezier& segment : segments) {
    const Bezier raised = elevated(segment, knots.degree);
    if (points.empty()) points.push_back(control_point(raised.points[0]));
    const double scale = points.back().weight / raised.points[0].w;
    double& length = lengths.emplace_back(0);
    for (const Vec4& p : std::span(raised.points).subspan(1)) {
      length += glm::distance(points.back().position, cartesian(p));
      points.push_back(control_point(scale * p));
    }
  }
  constexpr double shortest_share = 1e-6;  // OpenCASCADE takes nearer knots for one
  const double longest = *std::max_element(lengths.begin(), lengths.end());
  for (const double length : lengths)
    knots.knots.insert(knots.knots.end(), knots.degree,
                       knots.knots.back() + (longest > 0 ? std::max(length / longest, shortest_share) : 1));
  knots.knots.push_back(knots.knots.back());

  TColgp_Array1OfPnt poles(1, static_cast<int>(points.size()));
  TColStd_Array1OfReal weights(1, poles.Size());
  for (int k = 1; k <= poles.Size(); ++k) {
    poles(k) = to_point(points[k - 1].position);
    weights(k) = points[k - 1].weight;
  }
  const CountedKnots counted(knots);
  return new Geom_BSplineCurve(poles, weights, counted.values, counted.counts, knots.degree);
}

// In the knots' parameters.
handle<Geom2d_Curve> trim_curve_of(const LaidCurve& curve, const FaceLayout& layout, const Nurbs& nurbs) {
  const std::array ends{span_ends(nurbs.knots[0]), span_ends(nurbs.knots[1])};
  std::vector<Bezier> segments;
  for (const auto& [patch, arc] : curve.parts) {
    const glm::ivec2 cell(layout.origin_of(patch));
    const Rect span{{ends[0][cell.x], ends[1][cell.y]}, {ends[0][cell.x + 1], ends[1][cell.y + 1]}};
    for (Vec4& p : segments.emplace_back(arc.curve).points) p = p.w * Vec4(span.at(Vec2(p) / p.w), 0, 1);
  }
  return GeomAPI::To2d(joined(segments), gp_Pln());
}

// `rims` are the loop's own.
TopoDS_Wire wire_of(const std::vector<LaidCurve>& loop, std::span<const Rim> rims, const Model& model,
                    const TopoDS_Face& face) {
  const Index object = rims[0].object;
  const double tolerance = edge_tolerance(model);
  const BRep_Builder builder;
  std::vector<TopoDS_Vertex> corners(loop.size());
  for (std::size_t k = 0; k < loop.size(); ++k)
    builder.MakeVertex(corners[k], to_point(rims[k].at(0).position), tolerance);
  TopoDS_Wire wire;
  builder.MakeWire(wire);
  for (std::size_t k = 0; k < loop.size(); ++k) {
    const handle<Geom2d_Curve> curve =
        trim_curve_of(loop[k], *model.layout(object), *model.object(object).shape.as<Nurbs>());
    TopoDS_Edge edge;
    builder.MakeEdge(edge);
    builder.UpdateEdge(edge, curve, face, tolerance);
    builder.Add(edge, corners[k].Oriented(TopAbs_FORWARD));
    builder.Add(edge, corners[(k + 1) % loop.size()].Oriented(TopAbs_REVERSED));
    builder.Range(edge, curve->FirstParameter(), curve->LastParameter());
    if (rims[k].length() <= (rims[k].edge == 0 ? model.weld_tolerance() : tolerance)) {
      builder.Degenerated(edge, true);
    } else {
      constexpr int most_degree = 8;
      BRepLib::BuildCurve3d(edge, tolerance, GeomAbs_C0, most_degree, 30 + 4 * rims[k].part_count());
    }
    builder.Add(wire, edge);
  }
  return wire;
}

// A face of STEP has one outer loop.
std::vector<TopoDS_Face> trimmed_faces(const Model& model, Index object) {
  const FaceLayout& layout = *model.layout(object);
  const handle<Geom_Surface> surface = surface_of(*model.object(object).shape.as<Nurbs>());
  const BRep_Builder builder;
  std::vector<TopoDS_Face> faces;  // by island
  std::span<const Rim> rims = std::span(model.sewing().rims()).subspan(model.sewing().first_rim(object));
  for (std::size_t k = 0; k < layout.loops.size(); ++k) {
    faces.resize(std::max(faces.size(), layout.islands[k] + 1));
    TopoDS_Face& face = faces[layout.islands[k]];
    if (face.IsNull()) builder.MakeFace(face, surface, Precision::Confusion());
    builder.Add(face, wire_of(layout.loops[k], rims, model, face));
    rims = rims.subspan(layout.loops[k].size());
  }
  std::erase_if(faces, [](const TopoDS_Face& face) { return face.IsNull(); });
  return faces;
}

TopoDS_Face whole_face(const Nurbs& nurbs, double pole_size) {
  return BRepBuilderAPI_MakeFace(surface_of(nurbs), pole_size);
}

}  // namespace

std::vector<TopoDS_Face> faces_of(const Model& model, Index object, const std::vector<bool>& flipped) {
  const Form& form = model.object(object).shape;
  const auto* nurbs = form.as<Nurbs>();
  const auto first = flipped.begin() + model.first_patch(object);
  std::vector<TopoDS_Face> faces;
  if (nurbs != nullptr && fits_step(*nurbs)) {
    faces = form.is_face() ? trimmed_faces(model, object) : std::vector{whole_face(*nurbs, model.weld_tolerance())};
    const bool turn = std::find(first, flipped.begin() + model.first_patch(object + 1), true) !=
                      flipped.begin() + model.first_patch(object + 1);
    for (TopoDS_Face& face : faces) face.Orientation(turn ? TopAbs_REVERSED : TopAbs_FORWARD);
    return faces;
  }
  if (form.is_face())
    throw Error("it has a weight that is not positive, or a knot repeated more often than its degree");
  for (Index p = model.first_patch(object); p < model.first_patch(object + 1); ++p) {
    if (model.quilt().is_line(p) && model.quilt().next_swatch_of_patch(p) == no_index) continue;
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
  for (const Bezier& segment : model.segments_of(curve)) {
    for (const Patch& part : parts_with_positive_weights(as_patch(segment))) segments.push_back({part.points});
  }
  return BRepBuilderAPI_MakeEdge(joined(segments));
}

}  // namespace patchlab
