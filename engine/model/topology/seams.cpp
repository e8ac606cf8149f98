#include "patchlab/model/topology/seams.h"

#include "patchlab/geometry/bounds.h"
#include "patchlab/geometry/differential.h"

namespace patchlab {
namespace {

// A side that the edge table has left open.
struct LoneEdge {
  Index id;
  std::vector<Vec2> covered;  // parameter intervals that seams took

  EdgeSpan span(double from, double to) const {
    return {PatchAdjacency::subpatch_of(id), PatchAdjacency::side_of(id), from, to};
  }
};

void add_sewn_sides(const Model& model, double tolerance, Cancel cancel, std::vector<LoneEdge>& lone,
                    std::vector<Seam>& seams) {
  std::vector<Index> sides(lone.size());
  std::ranges::transform(lone, sides.begin(), &LoneEdge::id);
  for (const Edge& edge : sew_sides(model, sides, tolerance, cancel)) {
    LoneEdge& a = lone[edge.coedges[0]];
    LoneEdge& b = lone[edge.coedges[1]];
    seams.push_back({a.span(edge.from.x, edge.to.x), b.span(edge.from.y, edge.to.y), false});
    a.covered.emplace_back(edge.from.x, edge.to.x);
    b.covered.emplace_back(std::min(edge.from.y, edge.to.y), std::max(edge.from.y, edge.to.y));
  }
}

void add_open_stretches(const Model& model, LoneEdge& edge, double tolerance, std::vector<Seam>& seams) {
  std::sort(edge.covered.begin(), edge.covered.end(), [](const Vec2& a, const Vec2& b) { return a.x < b.x; });
  edge.covered.emplace_back(1, 1);
  double reached = 0;
  for (const Vec2& interval : edge.covered) {
    const EdgeSpan span = edge.span(reached, interval.x);
    if (interval.x > reached && max_norm(hull_box(as_patch(curves_of(model, span)[0])).size()) > tolerance)
      seams.push_back({span, {}});
    reached = std::max(reached, interval.y);
  }
}

// The edge that stands for its seam: the master, or else the next one whose subpatch is more than a line.
Index leading_edge(const PatchAdjacency& adjacency, Index edge) {
  Index leader = adjacency.edges()[edge].master;
  while (adjacency.is_line(PatchAdjacency::subpatch_of(leader))) leader = adjacency.edges()[leader].next;
  return leader;
}

bool has_twin(const PatchAdjacency& adjacency, Index edge) {
  Index other = adjacency.edges()[edge].next;
  while (adjacency.is_line(PatchAdjacency::subpatch_of(other))) other = adjacency.edges()[other].next;
  return other != edge;
}

// `lone` is in the order of its numbers. Two sides that meet each other are left to `sew_sides`.
void add_face_seams(const Sewing& sewing, double widest_gap, std::vector<LoneEdge>& lone, std::vector<Seam>& seams) {
  for (Index number = 0; number < sewing.edges().size(); ++number) {
    const Edge& edge = sewing.edges()[number];
    const auto is_of_face = [&](int own) {
      return edge.coedges[own] != no_index && !sewing.coedges()[edge.coedges[own]].side;
    };
    if (edge.collapsed || (!is_of_face(0) && !is_of_face(1))) continue;
    const bool holds = edge.is_shared() && edge.gap <= widest_gap;
    if (holds) seams.push_back({span_of(sewing, edge, 0), span_of(sewing, edge, 1), false, number});
    for (int own = 0; own < (edge.is_shared() ? 2 : 1); ++own) {
      const Coedge& coedge = sewing.coedges()[edge.coedges[own]];
      if (!holds && !coedge.side) seams.push_back({span_of(sewing, edge, own), {}, true, number});
      if (!holds || !coedge.side) continue;
      const Index id = PatchAdjacency::edge_id(coedge.patch(0), *coedge.side);
      const auto found = std::partition_point(lone.begin(), lone.end(), [&](const LoneEdge& e) { return e.id < id; });
      const int d = index_of(along(*coedge.side));
      const Vec2 ends(coedge.at(edge.from[own]).uv[d], coedge.at(edge.to[own]).uv[d]);
      if (found != lone.end() && found->id == id)
        found->covered.emplace_back(std::min(ends.x, ends.y), std::max(ends.x, ends.y));
    }
  }
}

}  // namespace

EdgeSpan span_of(const Sewing& sewing, const Edge& edge, int own) {
  const Coedge& coedge = sewing.coedges()[edge.coedges[own]];
  return {coedge.patch(coedge.part_at((edge.from[own] + edge.to[own]) / 2)), Side::u0, edge.from[own], edge.to[own],
          edge.coedges[own]};
}

CoedgePoint point_on(const Model& model, const EdgeSpan& span, double share) {
  if (span.is_on_coedge()) {
    const Coedge& coedge = model.sewing().coedges()[span.coedge];
    return coedge.at(coedge.between(span.from, span.to, share));
  }
  const Patch patch = model.patch(span.patch);
  const Vec2 uv = on_side(span.side, span.at(share));
  const SurfaceJet jet = derivatives(patch, uv);
  return {jet.position, along(span.side) == Direction::u ? jet.du : jet.dv, normal(patch, uv), uv, span.patch};
}

std::vector<Bezier> curves_of(const Model& model, const EdgeSpan& span) {
  if (!span.is_on_coedge()) return {subcurve(boundary(model.patch(span.patch), span.side), span.from, span.to)};
  const Coedge& coedge = model.sewing().coedges()[span.coedge];
  std::vector<Bezier> cubics;
  const double stop = std::min(std::max(span.from, span.to), coedge.end());
  for (double from = std::min(span.from, span.to); from < stop;) {
    const int part = coedge.part_at(from);
    const double to = std::min(stop, (std::floor(4 * from) + 1) / 4);
    const CoedgePoint a = coedge.on_part(part, from);
    const CoedgePoint b = coedge.on_part(part, to);
    const double third = (to - std::exchange(from, to)) / 3;
    cubics.push_back({{{a.position, 1},
                       {a.position + third * a.velocity, 1},
                       {b.position - third * b.velocity, 1},
                       {b.position, 1}}});
  }
  return cubics;
}

double distance_to(const Model& model, const EdgeSpan& span, const Vec3& point, double reach) {
  double distance = infinity;
  if (!span.is_on_coedge()) {
    const Bezier edge = curves_of(model, span)[0];
    distance = glm::distance(evaluate(edge, closest_parameter(edge, point)), point);
  } else if (const Coedge& coedge = model.sewing().coedges()[span.coedge];
             const auto foot = coedge.foot(point, reach)) {
    distance = coedge.foot_near(point, foot->t, span.from, span.to).distance;
  }
  return distance <= reach ? distance : infinity;
}

std::vector<Seam> find_seams(const Model& model, double tolerance, Cancel cancel) {
  // The model's own table serves, unless the tolerance is another or patches were cut for drawing.
  const bool is_same =
      tolerance == model.adjacency().tolerance() && model.adjacency().subpatch_count() == model.patch_count();
  const PatchAdjacency fresh = is_same ? PatchAdjacency() : model.uncut_adjacency(tolerance);
  const PatchAdjacency& adjacency = is_same ? model.adjacency() : fresh;
  std::vector<Seam> seams;
  std::vector<LoneEdge> lone;
  const auto whole = [&](Index id) {
    const bool flipped = adjacency.edges()[id].flipped;
    return EdgeSpan{PatchAdjacency::subpatch_of(id), PatchAdjacency::side_of(id), flipped ? 1.0 : 0.0,
                    flipped ? 0.0 : 1.0};
  };
  for (Index id = 0; id < 4 * model.patch_count(); ++id) {
    if (adjacency.edges()[id].collapsed || adjacency.is_line(PatchAdjacency::subpatch_of(id)) ||
        model.is_on_face(PatchAdjacency::subpatch_of(id)))
      continue;
    if (const Index leader = leading_edge(adjacency, id); leader != id) {
      seams.push_back({whole(leader), whole(id)});
    } else if (!has_twin(adjacency, id)) {
      lone.push_back({id});
    }
  }

  add_face_seams(model.sewing(), tolerance == model.weld_tolerance() ? infinity : tolerance, lone, seams);
  add_sewn_sides(model, tolerance, cancel, lone, seams);
  for (LoneEdge& edge : lone) add_open_stretches(model, edge, tolerance, seams);
  return seams;
}

}  // namespace patchlab
