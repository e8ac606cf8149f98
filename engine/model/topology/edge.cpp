#include "patchlab/model/topology/edge.h"

namespace patchlab {
namespace {

// Of each coedge, for a gap: a few to rule an edge out, and then two for each part, within limits.
constexpr int rough_samples = 3;
constexpr int fewest_samples = 6;
constexpr int most_samples = 48;

// Each is a pair of parameters, on `a` and on `b`, at which an end of one lies on the other.
std::vector<Vec2> meetings_of(const Coedge& a, const Coedge& b, double tolerance, double rounding) {
  std::vector<Vec2> meetings;
  for (int choice = 0; choice < 4; ++choice) {
    const bool of_a = choice < 2;
    const Coedge& own = of_a ? a : b;
    const Coedge& other = of_a ? b : a;
    const double end = (choice % 2) * own.end();
    const Vec3 point = own.at(end).position;
    const std::optional<CoedgeFoot> foot = other.foot(point, tolerance);
    if (!foot) continue;
    std::vector<double> places;
    for (const double t : {0.0, other.end()}) {
      if (glm::distance(other.at(t).position, point) <= std::max(rounding, end_slack * foot->distance))
        places.push_back(t);
    }
    if (places.empty()) places.push_back(foot->t);
    for (const double t : places) {
      const Vec2 meeting = of_a ? Vec2(end, t) : Vec2(t, end);
      if (std::find(meetings.begin(), meetings.end(), meeting) == meetings.end()) meetings.push_back(meeting);
    }
  }
  return meetings;
}

// Where the edge is a whole loop, its ends say nothing of its direction.
bool runs_the_same_way(std::span<const Coedge> coedges, const Edge& edge) {
  constexpr double off_joints = 0.47;
  const double t = coedges[edge.coedges[0]].between(edge.from.x, edge.to.x, off_joints);
  const Vec3 theirs = coedges[edge.coedges[1]].at(partner_of(coedges, edge, 0, t).t).velocity;
  return glm::dot(coedges[edge.coedges[0]].at(t).velocity, theirs) * (edge.to.y - edge.from.y) > 0;
}

// Stops early once it is past `limit`.
double sampled_gap(std::span<const Coedge> coedges, const Edge& edge, int samples, double limit) {
  const auto apart = [&](const Vec2& t) {
    return glm::distance(coedges[edge.coedges[0]].at(t.x).position, coedges[edge.coedges[1]].at(t.y).position);
  };
  double gap = std::max(apart(edge.from), apart(edge.to));
  // The two coedges take turns, so that their samples do not fall together.
  for (int k = 0; k < 2 * samples && gap <= limit; ++k) {
    const int own = k % 2;
    const double t = coedges[edge.coedges[own]].between(edge.from[own], edge.to[own], (k + 0.5) / (2 * samples));
    gap = std::max(gap, partner_of(coedges, edge, own, t).distance);
  }
  return gap;
}

}  // namespace

double roughly_beside(std::span<const Coedge> coedges, const Edge& edge, int own, double t) {
  const Coedge& coedge = coedges[edge.coedges[own]];
  const double length = coedge.length_between(edge.from[own], edge.to[own]);
  const double share = length > 0 ? coedge.length_between(edge.from[own], t) / length : 0;
  return coedges[edge.coedges[1 - own]].between(edge.from[1 - own], edge.to[1 - own], share);
}

CoedgeFoot partner_of(std::span<const Coedge> coedges, const Edge& edge, int own, double t) {
  return coedges[edge.coedges[1 - own]].foot_near(coedges[edge.coedges[own]].at(t).position,
                                                  roughly_beside(coedges, edge, own, t), edge.from[1 - own],
                                                  edge.to[1 - own]);
}

double measure_gap(std::span<const Coedge> coedges, const Edge& edge) {
  const double parts = std::max(edge.to.x - edge.from.x, std::abs(edge.to.y - edge.from.y));
  return sampled_gap(coedges, edge, std::clamp(static_cast<int>(2 * parts), fewest_samples, most_samples), infinity);
}

std::vector<Edge> possible_edges(std::span<const Coedge> coedges, Index a, Index b, bool share_file_edge,
                                 double tolerance, double rounding) {
  const Vec2 ends(coedges[a].end(), coedges[b].end());
  const std::vector<Vec2> meetings = share_file_edge ? std::vector<Vec2>{{0, 0}, {0, ends.y}, {ends.x, 0}, ends}
                                                     : meetings_of(coedges[a], coedges[b], tolerance, rounding);
  std::vector<Edge> found;
  for (const Vec2& from : meetings) {
    for (const Vec2& to : meetings) {
      if (from.x >= to.x || from.y == to.y) continue;
      Edge edge{{a, b}, from, to};
      edge.gap = sampled_gap(coedges, edge, rough_samples, tolerance);
      if (edge.gap > tolerance) continue;
      // Coedges that only cross, or meet at a corner, are as far apart as they are long.
      const double length = std::min(coedges[a].length_between(from.x, to.x), coedges[b].length_between(from.y, to.y));
      if (length > end_slack * std::max(rounding, 2 * edge.gap) ? runs_the_same_way(coedges, edge) : share_file_edge)
        found.push_back(edge);
    }
  }
  // An edge that is shorter than its gap fits either way round. The faces of one shell are wound alike.
  if (share_file_edge && found.size() > 1) std::erase_if(found, [](const Edge& edge) { return edge.winding() < 0; });
  return found;
}

}  // namespace patchlab
