#include "patchlab/cad/faces.h"

#include <BRep_Tool.hxx>
#include <Geom2d_Curve.hxx>
#include <GeomAPI.hxx>
#include <GeomAdaptor_Surface.hxx>
#include <TopExp.hxx>
#include <TopExp_Explorer.hxx>
#include <TopoDS.hxx>
#include <TopoDS_Vertex.hxx>
#include <gp_Pln.hxx>

#include "patchlab/cad/occt.h"
#include "patchlab/cad/surfaces.h"
#include "patchlab/geometry/construct/fit.h"
#include "patchlab/geometry/nurbs_refinement.h"
#include "patchlab/geometry/trim/trim_mapping.h"

namespace patchlab {
namespace {

// The tolerance is this many times the widest gap that was sampled, and at least OpenCASCADE's own least.
constexpr double tolerance_margin = 3;
constexpr double least_tolerance = 1e-7;

// An edge in the surface's own parameters.
struct PlaneEdge {
  std::vector<Bezier> segments;
  std::uint32_t number = 0;

  Vec3 start() const { return cartesian(segments.front().points.front()); }
  Vec3 stop() const { return cartesian(segments.back().points.back()); }
};

// Of the polygon through its segments' ends. It is negative if that runs clockwise.
double area_within(const std::vector<PlaneEdge>& loop) {
  double area = 0;
  for (const PlaneEdge& edge : loop) {
    for (const Bezier& segment : edge.segments)
      area += glm::cross(cartesian(segment.points.front()), cartesian(segment.points.back())).z / 2;
  }
  return area;
}

class FaceReader {
 public:
  FaceReader(const TopoDS_Face& face, const EdgeNumbers& number_of)
      : face_(TopoDS::Face(face.Oriented(TopAbs_FORWARD))),
        number_of_(number_of),
        surface_(BRep_Tool::Surface(face_, location_)) {
    if (surface_.IsNull()) throw Error("it has no surface");
    quick_surface_.Load(surface_);
  }

  LoweredFace read() {
    std::vector<std::vector<PlaneEdge>> loops;
    for (TopExp_Explorer wire(face_, TopAbs_WIRE); wire.More(); wire.Next()) {
      if (std::vector<PlaneEdge> edges = edges_of(wire.Current()); !edges.empty())
        loops.push_back(in_sequence(std::move(edges)));
    }
    drop_hole_that_is_everything(loops);
    const LoweredSheet sheet = lower(surface_, range_of(loops));
    Nurbs nurbs = sheet.nurbs();
    for (const std::vector<PlaneEdge>& edges : loops) {
      TrimLoop& loop = nurbs.trim.loops.emplace_back();
      for (const PlaneEdge& edge : edges) loop.push_back({mapped_segments(edge.segments, sheet), edge.number});
    }
    const auto& [u, v] = nurbs.knots;
    if (loops.empty()) nurbs.trim.loops.push_back(rectangle_loop({{u.from, v.from}, {u.to, v.to}}));
    transform(nurbs, location_.Transformation());
    nurbs.trim.tolerance = std::max(tolerance_margin * (widest_gap_ + sheet.error), least_tolerance);
    return {std::move(nurbs), sheet.error};
  }

 private:
  std::vector<PlaneEdge> edges_of(const TopoDS_Shape& wire) {
    std::vector<PlaneEdge> edges;
    for (TopExp_Explorer found(wire, TopAbs_EDGE); found.More(); found.Next()) {
      const TopoDS_Edge& edge = TopoDS::Edge(found.Current());
      if (edge.Orientation() != TopAbs_FORWARD && edge.Orientation() != TopAbs_REVERSED) continue;  // it bounds nothing
      Vec2 range;
      const opencascade::handle<Geom2d_Curve> curve = BRep_Tool::CurveOnSurface(edge, face_, range.x, range.y);
      if (curve.IsNull() && !BRep_Tool::Degenerated(edge)) throw Error("one of its edges does not lie on its surface");
      if (curve.IsNull() || !(range.x < range.y)) continue;
      const Nurbs flat = lower(GeomAPI::To3d(curve, gp_Pln()), range.x, range.y).nurbs();
      PlaneEdge& read = edges.emplace_back(PlaneEdge{segments_of(flat), number_of_(edge)});
      measure_gap(edge, *curve, range, read.segments.size());
      if (edge.Orientation() == TopAbs_FORWARD) continue;
      read.segments = reversed_chain(std::move(read.segments));
    }
    return edges;
  }

  // An edge's stated tolerance is no bound on how far the face's border is from it.
  void measure_gap(const TopoDS_Edge& edge, const Geom2d_Curve& curve, const Vec2& range, std::size_t segments) {
    const auto on_face = [&](double share) {
      const gp_Pnt2d uv = curve.Value(std::lerp(range.x, range.y, share));
      return quick_surface_.Value(uv.X(), uv.Y()).Transformed(location_.Transformation());
    };
    for (const int end : {0, 1}) {
      const TopoDS_Vertex vertex = end == 0 ? TopExp::FirstVertex(edge) : TopExp::LastVertex(edge);
      if (!vertex.IsNull()) widest_gap_ = std::max(widest_gap_, on_face(end).Distance(BRep_Tool::Pnt(vertex)));
    }
    TopLoc_Location place;
    Vec2 own;
    const opencascade::handle<Geom_Curve> in_space = BRep_Tool::Curve(edge, place, own.x, own.y);
    const auto samples = static_cast<int>(std::clamp<std::size_t>(segments, 7, 31));
    for (int k = 0; k < samples && !in_space.IsNull(); ++k) {
      const double share = (k + 0.5) / samples;
      widest_gap_ = std::max(
          widest_gap_,
          on_face(share).Distance(in_space->Value(std::lerp(own.x, own.y, share)).Transformed(place.Transformation())));
    }
  }

  // A wire need not list its edges in order, and its vertices cannot tell the two sides of a seam apart.
  static std::vector<PlaneEdge> in_sequence(std::vector<PlaneEdge> edges) {
    for (auto last = edges.begin(); last + 1 != edges.end(); ++last) {
      const auto distance = [&](const PlaneEdge& edge) { return glm::distance(edge.start(), last->stop()); };
      if (distance(last[1]) <= Precision::PConfusion()) continue;
      const auto next = std::min_element(last + 1, edges.end(),
                                         [&](const auto& a, const auto& b) { return distance(a) < distance(b); });
      std::rotate(last + 1, next, next + 1);
    }
    return edges;
  }

  // From 7.8 on, OpenCASCADE takes a clockwise border around the whole of a doubly periodic surface for a hole, and
  // adds another border. Such a hole would leave nothing.
  void drop_hole_that_is_everything(std::vector<std::vector<PlaneEdge>>& loops) const {
    constexpr double nearly_all = 1 - 1e-6;
    if (loops.size() < 2 || !surface_->IsUPeriodic() || !surface_->IsVPeriodic()) return;
    const auto hole = std::find_if(loops.begin(), loops.end(), [&](const std::vector<PlaneEdge>& loop) {
      return area_within(loop) < -nearly_all * surface_->UPeriod() * surface_->VPeriod();
    });
    if (hole != loops.end()) loops.erase(hole);
  }

  Rect range_of(const std::vector<std::vector<PlaneEdge>>& loops) const {
    Rect range{Vec2(infinity), Vec2(-infinity)};
    if (loops.empty()) surface_->Bounds(range.min.x, range.max.x, range.min.y, range.max.y);
    for (const std::vector<PlaneEdge>& loop : loops) {
      for (const PlaneEdge& edge : loop) {
        for (const Bezier& segment : edge.segments) {
          for (const Arc& arc : monotone_arcs(segment))
            range = {glm::min(range.min, arc.bounds().min), glm::max(range.max, arc.bounds().max)};
        }
      }
    }
    return range;
  }

  TopoDS_Face face_;
  const EdgeNumbers& number_of_;
  TopLoc_Location location_;
  opencascade::handle<Geom_Surface> surface_;
  GeomAdaptor_Surface quick_surface_;  // which caches its last span
  double widest_gap_ = 0;
};

}  // namespace

LoweredFace lower(const TopoDS_Face& face, const EdgeNumbers& number_of) {
  LoweredFace lowered = FaceReader(face, number_of).read();
  if (face.Orientation() == TopAbs_REVERSED) lowered.nurbs = reversed(std::move(lowered.nurbs));
  return lowered;
}

void transform(Nurbs& nurbs, const gp_Trsf& motion) {
  if (motion.Form() == gp_Identity) return;
  for (ControlPoint& p : nurbs.points) p.position = to_vec(to_point(p.position).Transformed(motion));
  nurbs.trim.tolerance *= std::abs(motion.ScaleFactor());
  if (motion.IsNegative() && !nurbs.is_curve()) nurbs = reversed(std::move(nurbs));
}

}  // namespace patchlab
