#include "patchlab/model/topology/seams.h"

#include <set>

#include "patchlab/geometry/bounds.h"
#include "patchlab/geometry/differential.h"
#include "patchlab/geometry/weights.h"
#include "patchlab/model/topology/points_on_curve.h"

namespace patchlab {
namespace {

// An edge without a twin of the same parametrisation.
struct LoneEdge {
  Index id;
  Bezier curve;
  Box box;
  std::vector<Vec2> covered;  // parameter intervals that seams took

  EdgeSpan span(double from, double to) const {
    return {PatchAdjacency::subpatch_of(id), PatchAdjacency::side_of(id), from, to};
  }
  Vec3 end(int which) const { return cartesian(which == 0 ? curve.points.front() : curve.points.back()); }
};

std::vector<double> parameters_at(const LoneEdge& edge, const Vec3& p, double tolerance) {
  std::vector<double> found;
  for (const int end : {0, 1}) {
    if (max_norm(edge.end(end) - p) <= tolerance) found.push_back(end);
  }
  if (!found.empty() || !edge.box.contains(p)) return found;
  const double t = closest_parameter(edge.curve, p);
  if (max_norm(evaluate(edge.curve, t) - p) <= tolerance) found.push_back(t);
  return found;
}

bool runs_along(const LoneEdge& a, const LoneEdge& b, const Vec2& from, const Vec2& to, double tolerance) {
  const Bezier theirs = subcurve(b.curve, from.y, to.y);
  constexpr int samples = 7;
  const Pace pace(subcurve(a.curve, from.x, to.x));
  double previous = 0;
  for (int i = 1; i <= samples; ++i) {
    const Vec3 p = evaluate(a.curve, glm::mix(from.x, to.x, pace.parameter(i / (samples + 1.0))));
    if (!b.box.contains(p)) return false;
    const double t = closest_parameter(theirs, p);
    if (t <= previous || max_norm(evaluate(theirs, t) - p) > tolerance) return false;
    previous = t;
  }
  return true;
}

// A common stretch starts and stops at ends of the two edges.
void add_overlaps(LoneEdge& a, LoneEdge& b, double tolerance, std::vector<Seam>& seams) {
  std::vector<Vec2> meetings;  // (parameter on a, parameter on b)
  const auto note = [&](const Vec2& meeting) {
    if (std::find(meetings.begin(), meetings.end(), meeting) == meetings.end()) meetings.push_back(meeting);
  };
  for (const int end : {0, 1}) {
    for (const double t : parameters_at(b, a.end(end), tolerance)) note({end, t});
    for (const double t : parameters_at(a, b.end(end), tolerance)) note({t, end});
  }
  for (const Vec2& from : meetings) {
    for (const Vec2& to : meetings) {
      if (from.x >= to.x || from.y == to.y || !runs_along(a, b, from, to, tolerance)) continue;
      seams.push_back({a.span(from.x, to.x), b.span(from.y, to.y), false});
      a.covered.emplace_back(from.x, to.x);
      b.covered.emplace_back(std::min(from.y, to.y), std::max(from.y, to.y));
    }
  }
}

// The places where edges end, each once.
struct EdgeEnds {
  explicit EdgeEnds(std::span<const LoneEdge> edges) {
    std::vector<std::pair<std::array<double, 3>, Index>> ends;
    for (Index k = 0; k < 2 * edges.size(); ++k) {
      const Vec3 end = edges[k / 2].end(static_cast<int>(k % 2));
      ends.push_back({{end.x, end.y, end.z}, k / 2});
    }
    std::ranges::sort(ends);
    std::vector<Box> boxes;
    for (const auto& [place, edge] : ends) {
      if (const Vec3 point(place[0], place[1], place[2]); boxes.empty() || boxes.back().min != point) {
        boxes.push_back({point, point});
        firsts.push_back(listed.size());
      }
      listed.push_back(edge);
    }
    firsts.push_back(listed.size());
    places = BoxTree(std::move(boxes));
  }

  std::span<const Index> edges_at(Index place) const {
    return std::span(listed).subspan(firsts[place], firsts[place + 1] - firsts[place]);
  }

  BoxTree places;
  std::vector<Index> listed;
  std::vector<std::size_t> firsts;  // in that list, by place
};

// Two edges can run along each other only if an end of one lies on the other, so only such pairs are tried.
void add_all_overlaps(std::vector<LoneEdge>& lone, double tolerance, Cancel cancel, std::vector<Seam>& seams) {
  const EdgeEnds ends(lone);
  const double reach = std::numbers::sqrt3 * tolerance;  // which holds in each coordinate
  std::set<std::pair<Index, Index>> joined;
  for (Index i = 0; i < lone.size() && !is_set(cancel); ++i) {
    for (const Index place : points_near_curve(ends.places, lone[i].curve, reach)) {
      const std::vector<double> found = parameters_at(lone[i], ends.places.box(place).min, tolerance);
      if (found.empty()) continue;
      for (const Index other : ends.edges_at(place)) {
        // Where the ends of both meet, the earlier edge has found the later.
        const bool is_known = other < i && (found[0] == 0 || found[0] == 1);
        const std::pair<Index, Index> pair = std::minmax({i, other});
        if (other == i || is_known || joined.contains(pair)) continue;
        const std::size_t before = seams.size();
        add_overlaps(lone[pair.first], lone[pair.second], tolerance, seams);
        if (seams.size() > before) joined.insert(pair);
      }
    }
  }
}

void add_open_stretches(LoneEdge& edge, double tolerance, std::vector<Seam>& seams) {
  std::sort(edge.covered.begin(), edge.covered.end(), [](const Vec2& a, const Vec2& b) { return a.x < b.x; });
  edge.covered.emplace_back(1, 1);
  double reached = 0;
  for (const Vec2& interval : edge.covered) {
    if (interval.x > reached &&
        max_norm(hull_box(as_patch(subcurve(edge.curve, reached, interval.x))).size()) > tolerance) {
      seams.push_back({edge.span(reached, interval.x), {}});
    }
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

// `lone` is in the order of its numbers. Where two sides meet, the search among those finds it.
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
      Bezier curve = boundary(model.patch(PatchAdjacency::subpatch_of(id)), PatchAdjacency::side_of(id));
      const Box box = hull_box(as_patch(curve)).grown(tolerance);
      lone.push_back({id, std::move(curve), box});
    }
  }

  add_face_seams(model.sewing(), tolerance == model.weld_tolerance() ? infinity : tolerance, lone, seams);
  add_all_overlaps(lone, tolerance, cancel, seams);
  for (LoneEdge& edge : lone) add_open_stretches(edge, tolerance, seams);
  return seams;
}

}  // namespace patchlab
