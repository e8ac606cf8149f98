#include "patchlab/model/topology/stitch.h"

namespace patchlab {
namespace {

// Of each rim, for a gap: a few to rule a stitch out, and then two for each part, within limits.
constexpr int rough_samples = 3;
constexpr int fewest_samples = 6;
constexpr int most_samples = 48;
// An end that is no more than this many times as far from the other rim's end as from that rim meets that end.
constexpr double end_slack = 4;

// Each is a pair of parameters, on `a` and on `b`, at which an end of one lies on the other.
std::vector<Vec2> meetings_of(const Rim& a, const Rim& b, double tolerance, double rounding) {
  std::vector<Vec2> meetings;
  for (int choice = 0; choice < 4; ++choice) {
    const bool of_a = choice < 2;
    const Rim& own = of_a ? a : b;
    const Rim& other = of_a ? b : a;
    const double end = (choice % 2) * own.end();
    const Vec3 point = own.at(end).position;
    const std::optional<RimFoot> foot = other.foot(point, tolerance);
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

// Where the stitch is a whole loop, its ends say nothing of its direction.
bool runs_the_same_way(std::span<const Rim> rims, const Stitch& stitch) {
  constexpr double off_joints = 0.47;
  const double t = rims[stitch.rims[0]].between(stitch.from.x, stitch.to.x, off_joints);
  const Vec3 theirs = rims[stitch.rims[1]].at(partner_of(rims, stitch, 0, t).t).velocity;
  return glm::dot(rims[stitch.rims[0]].at(t).velocity, theirs) * (stitch.to.y - stitch.from.y) > 0;
}

// Stops early once it is past `limit`.
double sampled_gap(std::span<const Rim> rims, const Stitch& stitch, int samples, double limit) {
  const auto apart = [&](const Vec2& t) {
    return glm::distance(rims[stitch.rims[0]].at(t.x).position, rims[stitch.rims[1]].at(t.y).position);
  };
  double gap = std::max(apart(stitch.from), apart(stitch.to));
  // The two rims take turns, so that their samples do not fall together.
  for (int k = 0; k < 2 * samples && gap <= limit; ++k) {
    const int own = k % 2;
    const double t = rims[stitch.rims[own]].between(stitch.from[own], stitch.to[own], (k + 0.5) / (2 * samples));
    gap = std::max(gap, partner_of(rims, stitch, own, t).distance);
  }
  return gap;
}

}  // namespace

double roughly_beside(std::span<const Rim> rims, const Stitch& stitch, int own, double t) {
  const Rim& rim = rims[stitch.rims[own]];
  const double length = rim.length_between(stitch.from[own], stitch.to[own]);
  const double share = length > 0 ? rim.length_between(stitch.from[own], t) / length : 0;
  return rims[stitch.rims[1 - own]].between(stitch.from[1 - own], stitch.to[1 - own], share);
}

RimFoot partner_of(std::span<const Rim> rims, const Stitch& stitch, int own, double t) {
  return rims[stitch.rims[1 - own]].foot_near(rims[stitch.rims[own]].at(t).position,
                                              roughly_beside(rims, stitch, own, t), stitch.from[1 - own],
                                              stitch.to[1 - own]);
}

double measure_gap(std::span<const Rim> rims, const Stitch& stitch) {
  const double parts = std::max(stitch.to.x - stitch.from.x, std::abs(stitch.to.y - stitch.from.y));
  return sampled_gap(rims, stitch, std::clamp(static_cast<int>(2 * parts), fewest_samples, most_samples), infinity);
}

std::vector<Stitch> possible_stitches(std::span<const Rim> rims, Index a, Index b, bool are_one_edge, double tolerance,
                                      double rounding) {
  const Vec2 ends(rims[a].end(), rims[b].end());
  const std::vector<Vec2> meetings = are_one_edge ? std::vector<Vec2>{{0, 0}, {0, ends.y}, {ends.x, 0}, ends}
                                                  : meetings_of(rims[a], rims[b], tolerance, rounding);
  std::vector<Stitch> found;
  for (const Vec2& from : meetings) {
    for (const Vec2& to : meetings) {
      if (from.x >= to.x || from.y == to.y) continue;
      Stitch stitch{{a, b}, from, to};
      stitch.gap = sampled_gap(rims, stitch, rough_samples, tolerance);
      if (stitch.gap > tolerance) continue;
      // Rims that only cross, or meet at a corner, are as far apart as they are long.
      const double length = std::min(rims[a].length_between(from.x, to.x), rims[b].length_between(from.y, to.y));
      if (length > end_slack * std::max(rounding, 2 * stitch.gap) ? runs_the_same_way(rims, stitch) : are_one_edge)
        found.push_back(stitch);
    }
  }
  return found;
}

}  // namespace patchlab
