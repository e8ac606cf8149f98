// Sews the open sides of untrimmed patches. A large patch file has many, and drawing needs few of them, so they are
// sewn only when the topology is asked for.
#include <map>
#include <set>

#include "patchlab/model/model.h"
#include "patchlab/model/topology/points_on_curve.h"

namespace patchlab {
namespace {

Vec3 end_point(const Bezier& curve, std::size_t which) {
  return cartesian(which == 0 ? curve.points.front() : curve.points.back());
}

// The places where edges end, each once.
struct EdgeEnds {
  explicit EdgeEnds(std::span<const Bezier> edges) {
    std::vector<std::pair<std::array<double, 3>, Index>> ends;
    for (Index k = 0; k < 2 * edges.size(); ++k) {
      const Vec3 end = end_point(edges[k / 2], k % 2);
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

// A common stretch starts and stops at ends. So either an end of one curve lies within the other, or both its ends are
// the other's ends. Trying every two curves whose boxes overlap would take quadratic time in a tangle.
std::set<std::pair<Index, Index>> pairs_to_try(std::span<const Bezier> curves, double tolerance, Cancel cancel) {
  const EdgeEnds ends(curves);
  std::set<std::pair<Index, Index>> pairs;
  for (Index i = 0; i < curves.size() && !is_set(cancel); ++i) {
    std::map<Index, int> shared_ends;
    for (const Index place : points_near_curve(ends.places, curves[i], std::numbers::sqrt3 * tolerance)) {
      const Vec3& point = ends.places.box(place).min;
      const auto is_at = [&](const Vec3& own) { return max_norm(own - point) <= tolerance; };
      const bool is_end = is_at(end_point(curves[i], 0)) || is_at(end_point(curves[i], 1));
      if (!is_end && !is_at(evaluate(curves[i], closest_parameter(curves[i], point)))) continue;
      for (const Index other : ends.edges_at(place)) {
        if (other != i && (!is_end || ++shared_ends[other] == 2)) pairs.insert(std::minmax({i, other}));
      }
    }
  }
  return pairs;
}

}  // namespace

Coedge side_coedge(const Model& model, Index patch, Side side) {
  const double start = runs_anticlockwise(side) ? 0 : 1;
  Coedge coedge;
  coedge.object = model.object_of(patch);
  coedge.side = side;
  coedge.append(patch, std::make_shared<const Patch>(model.patch(patch)),
                Arc::line(on_side(side, start), on_side(side, 1 - start)), model.weld_tolerance());
  return coedge;
}

std::vector<Edge> sew_sides(const Model& model, std::span<const Index> sides, double tolerance, Cancel cancel) {
  std::vector<Bezier> curves;
  curves.reserve(sides.size());
  for (const Index side : sides)
    curves.push_back(boundary(model.patch(PatchAdjacency::subpatch_of(side)), PatchAdjacency::side_of(side)));
  std::vector<Edge> found;
  for (const auto& [a, b] : pairs_to_try(curves, tolerance, cancel)) {
    if (is_set(cancel)) break;
    const auto coedge = [&](Index k) {
      return side_coedge(model, PatchAdjacency::subpatch_of(sides[k]), PatchAdjacency::side_of(sides[k]));
    };
    const std::array pair{coedge(a), coedge(b)};
    const auto on_sides = [&](const Vec2& t) {
      const auto on = [&](int own) { return pair[own].at(t[own]).uv[index_of(along(*pair[own].side))]; };
      return Vec2(on(0), on(1));
    };
    // The tolerance holds in each coordinate, and any stretch that is longer than it counts.
    for (const Edge& edge : possible_edges(pair, 0, 1, false, std::numbers::sqrt3 * tolerance, tolerance / end_slack)) {
      Edge& own = found.emplace_back(Edge{{a, b}, on_sides(edge.from), on_sides(edge.to), edge.gap});
      if (own.from.x > own.to.x) std::swap(own.from, own.to);
    }
  }
  return found;
}

}  // namespace patchlab
