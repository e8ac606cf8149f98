#include "patchlab/cad/face_builder.h"

#include <BRepLib.hxx>
#include <BRep_Builder.hxx>
#include <GeomAPI.hxx>
#include <TopoDS.hxx>
#include <TopoDS_Wire.hxx>
#include <gp_Pln.hxx>

#include "patchlab/cad/export_shapes.h"
#include "patchlab/cad/occt.h"

namespace patchlab {
namespace {

// For the curve in space that is fitted to an edge.
constexpr int most_fitted_degree = 8;
constexpr int fitted_segments_for_a_part = 4;
constexpr int spare_fitted_segments = 30;

// To within rounding. A straight edge is best left one segment, which readers know for an iso-line or a seam.
bool lie_on(const std::vector<Bezier>& segments, const Bezier& chord) {
  constexpr double rounding = 1e-12;
  const Vec2 start(chord.points[0]);
  const Vec2 along = Vec2(chord.points[1]) - start;
  return std::all_of(segments.begin(), segments.end(), [&](const Bezier& segment) {
    return std::all_of(segment.points.begin(), segment.points.end(), [&](const Vec4& p) {
      return std::abs(cross(along, Vec2(p) / p.w - start)) < rounding * glm::dot(along, along);
    });
  });
}

}  // namespace

FaceBuilder::FaceBuilder(const Model& model)
    : model_(model), vertices_(model.sewing().corners().size()), edges_(model.sewing().edges().size()) {}

// In the knots' parameters. It runs the edge's way, and about evenly by length, as its partner's does.
opencascade::handle<Geom2d_Curve> FaceBuilder::curve_of(const Stretch& stretch) const {
  const Edge& edge = model_.sewing().edges()[stretch.edge];
  const Coedge& coedge = model_.sewing().coedges()[stretch.coedge];
  const Nurbs& nurbs = *model_.object(coedge.object).shape.as<Nurbs>();
  const std::array ends{span_ends(nurbs.knots[0]), span_ends(nurbs.knots[1])};
  const auto [low, high] = std::minmax(edge.from[stretch.own], edge.to[stretch.own]);
  std::vector<Bezier> segments;
  std::vector<double> lengths;
  for (int part = coedge.part_at(low); part < high || segments.empty(); ++part) {
    const Vec2 range = glm::clamp(Vec2(low, high), Vec2(part), Vec2(part + 1));
    const glm::ivec2 cell(
        model_.layout(coedge.object)->origin_of(coedge.patch(part) - model_.first_patch(coedge.object)));
    const Rect span{{ends[0][cell.x], ends[1][cell.y]}, {ends[0][cell.x + 1], ends[1][cell.y + 1]}};
    for (Vec4& p : segments.emplace_back(subcurve(coedge.arc(part).curve, range.x - part, range.y - part)).points)
      p = p.w * Vec4(span.at(Vec2(p) / p.w), 0, 1);
    lengths.push_back(coedge.length_between(range.x, range.y));
  }
  const Bezier chord{{Vec4(evaluate(segments.front(), 0), 1), Vec4(evaluate(segments.back(), 1), 1)}};
  const opencascade::handle<Geom_BSplineCurve> curve =
      lie_on(segments, chord) ? joined({chord}, {1}) : joined(segments, lengths);
  if (!stretch.rises(edge)) curve->Reverse();
  return GeomAPI::To2d(curve, gp_Pln());
}

const TopoDS_Vertex& FaceBuilder::vertex_at(Index corner) {
  const auto& [centre, radius] = model_.sewing().corners()[corner];
  if (vertices_[corner].IsNull())
    BRep_Builder().MakeVertex(vertices_[corner], to_point(centre), radius + edge_tolerance(model_));
  return vertices_[corner];
}

TopoDS_Edge FaceBuilder::edge_along(const Stretch& stretch, const TopoDS_Face& face) {
  const Edge& edge = model_.sewing().edges()[stretch.edge];
  const double tolerance = edge_tolerance(model_);
  const opencascade::handle<Geom2d_Curve> curve = curve_of(stretch);
  const bool forward = stretch.rises(edge);
  const BRep_Builder builder;
  auto& [made, first_face, first_curve] = edges_[stretch.edge];
  if (made.IsNull()) {
    first_face = face;
    first_curve = curve;
    builder.MakeEdge(made);
    builder.UpdateEdge(made, curve, face, tolerance);
    builder.Add(made, vertex_at(edge.corners[0]).Oriented(TopAbs_FORWARD));
    builder.Add(made, vertex_at(edge.corners[1]).Oriented(TopAbs_REVERSED));
    builder.Range(made, 0, 1);
    builder.Degenerated(made, edge.collapsed);
    const int parts = model_.sewing().coedges()[stretch.coedge].part_count();
    if (!edge.collapsed)
      BRepLib::BuildCurve3d(made, tolerance, GeomAbs_C0, most_fitted_degree,
                            spare_fitted_segments + fitted_segments_for_a_part * parts);
  } else {
    if (face.IsSame(first_face)) {
      builder.UpdateEdge(made, forward ? curve : first_curve, forward ? first_curve : curve, face, tolerance);
    } else {
      builder.UpdateEdge(made, curve, face, tolerance);
    }
    builder.Range(made, 0, 1);
    // STEP asks only that an edge's curves run the same way. Fitting one to the other's speed would make it inexact.
    builder.SameParameter(made, false);
    builder.UpdateEdge(made, edge.gap + tolerance);
  }
  return TopoDS::Edge(made.Oriented(forward ? TopAbs_FORWARD : TopAbs_REVERSED));
}

std::vector<TopoDS_Face> FaceBuilder::faces_of(Index object) {
  const FaceLayout& layout = *model_.layout(object);
  const BRep_Builder builder;
  std::vector<TopoDS_Face> faces;  // by island
  Index coedge = model_.sewing().first_coedge(object);
  for (std::size_t k = 0; k < layout.loops.size(); ++k) {
    faces.resize(std::max(faces.size(), layout.islands[k] + 1));
    TopoDS_Face& face = faces[layout.islands[k]];
    // Each has its own copy of the surface, or an edge between two of them would count as its seam.
    if (face.IsNull())
      builder.MakeFace(face, surface_of(*model_.object(object).shape.as<Nurbs>()), Precision::Confusion());
    TopoDS_Wire wire;
    builder.MakeWire(wire);
    for (const Index end = coedge + static_cast<Index>(layout.loops[k].size()); coedge < end; ++coedge) {
      for (const Stretch& stretch : model_.sewing().stretches(coedge)) builder.Add(wire, edge_along(stretch, face));
    }
    builder.Add(face, wire);
  }
  std::erase_if(faces, [](const TopoDS_Face& face) { return face.IsNull(); });
  for (const TopoDS_Face& face : faces) BRepLib::UpdateTolerances(face);
  return faces;
}

}  // namespace patchlab
