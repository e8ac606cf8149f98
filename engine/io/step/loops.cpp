#include "patchlab/io/step/loops.h"

#include <map>

#include "patchlab/geometry/construct/fit.h"
#include "patchlab/geometry/trim/arc.h"
#include "patchlab/io/step/seam_cutting.h"

namespace patchlab::step {
namespace {

void shift(TracedCurve& curve, const Vec2& by) {
  for (Bezier& segment : curve.segments) {
    for (Vec4& p : segment.points) p += p.w * Vec4(by, 0, 0);
  }
}

void shift(TracedLoop& loop, const Vec2& by) {
  for (TracedCurve& curve : loop) shift(curve, by);
}

void reverse(TracedLoop& loop) {
  std::ranges::reverse(loop);
  for (TracedCurve& curve : loop) {
    curve.segments = reversed_chain(std::move(curve.segments));
    std::swap(curve.start_pole, curve.stop_pole);
  }
}

Vec2 middle_of(const TracedLoop& loop) { return bounds_of({&loop, 1}).at(Vec2(0.5)); }

// A few points of each segment.
std::vector<Vec2> polygon_of(const TracedLoop& loop) {
  constexpr int steps = 8;
  std::vector<Vec2> points;
  for (const TracedCurve& curve : loop) {
    for (const Bezier& segment : curve.segments) {
      for (int k = 0; k < (segment.degree() == 1 ? 1 : steps); ++k)
        points.emplace_back(evaluate(segment, 1.0 * k / steps));
    }
  }
  return points;
}

bool surrounds(std::span<const Vec2> polygon, const Vec2& p) {
  bool inside = false;
  for (std::size_t k = 0; k < polygon.size(); ++k) {
    const Vec2 a = polygon[k] - p;
    const Vec2 b = polygon[(k + 1) % polygon.size()] - p;
    if ((a.y <= 0) != (b.y <= 0) && cross(a, b) * (b.y - a.y) > 0) inside = !inside;
  }
  return inside;
}

// Puts each curve in the period in which the one before it stops. Between two that meet at a pole, the loop runs along
// the pole's side of the domain, with the face on its left.
TracedLoop joined(TracedLoop curves, const Surface& surface) {
  constexpr double same_way = 1e-4;  // as a share of the period
  TracedLoop loop;
  // The side after which an edge leaves a pole just as another came. That may take a whole turn, or none.
  std::optional<std::size_t> doubtful;
  curves.push_back(curves.front());
  for (TracedCurve& next : curves) {
    if (loop.empty()) {
      loop.push_back(std::move(next));
      continue;
    }
    const Vec2 pen = loop.back().stop();
    Vec2 start = surface.unwrapped(next.start(), pen);
    if (const Pole* pole = loop.back().stop_pole; pole != nullptr && pole == next.start_pole) {
      const int d = 1 - pole->across;
      const double turn = (pole->is_high == (d == 0) ? -1 : 1) * surface.period[d];
      const double share = turn != 0 ? (start[d] - pen[d]) / turn : 1;
      if (share < same_way) start[d] += turn;
      if (std::abs(share) < same_way) doubtful = loop.size();
      if (start != pen) loop.push_back(straight_curve(pen, start));
    }
    shift(next, surface.unwrapped(next.start(), start) - next.start());
    loop.push_back(std::move(next));
  }
  const Vec2 excess = loop.back().start() - loop.front().start();
  loop.pop_back();
  if (!doubtful || excess == Vec2(0)) return loop;
  loop[*doubtful] = straight_curve(loop[*doubtful].start(), loop[*doubtful].stop() - excess);
  for (std::size_t k = *doubtful + 1; k < loop.size(); ++k) shift(loop[k], -excess);
  return loop;
}

// The places of the first edge that the loop uses twice.
std::optional<std::pair<std::size_t, std::size_t>> seam_in(const TracedLoop& loop) {
  std::map<std::uint32_t, std::size_t> places;
  for (std::size_t k = 0; k < loop.size(); ++k) {
    const auto [first, is_new] = places.try_emplace(loop[k].number, k);
    if (!is_new && loop[k].number != 0 && first->second + 1 < k) return std::pair(first->second, k);
  }
  return std::nullopt;
}

// A loop with a seam goes round and back. If it goes round twice, one of its circles has the wrong direction, which
// can be put right once they are loops of their own.
void add_joined(const TracedLoop& curves, const Surface& surface, std::vector<TracedLoop>& loops) {
  TracedLoop loop = joined(curves, surface);
  const Vec2 turns = glm::abs(turns_of(loop, surface));
  const auto seam = std::max(turns.x, turns.y) == 2 ? seam_in(curves) : std::nullopt;
  if (!seam) return loops.push_back(std::move(loop));
  const auto at = [&](std::size_t k) { return curves.begin() + static_cast<std::ptrdiff_t>(k); };
  TracedLoop outside(at(seam->second + 1), curves.end());
  outside.insert(outside.end(), curves.begin(), at(seam->first));
  if (!outside.empty()) loops.push_back(joined(std::move(outside), surface));
  loops.push_back(joined({at(seam->first + 1), at(seam->second)}, surface));
}

// Loops that go round in direction d bound the face from below and above by turns.
void orient_rounding_loops(std::vector<TracedLoop*> rounding, int d, const Surface& surface) {
  const int across = 1 - d;
  const auto face_is_above = [&](const TracedLoop& loop) { return (turns_of(loop, surface)[d] > 0) == (d == 0); };
  bool is_above = face_is_above(*rounding[0]);
  if (surface.period[across] > 0) {
    if (rounding.size() != 2) return;
  } else {
    std::ranges::sort(rounding, {}, [&](const TracedLoop* loop) { return middle_of(*loop)[across]; });
    const bool has_floor = std::isfinite(surface.domain.min[across]);
    const bool has_ceiling = std::isfinite(surface.domain.max[across]);
    is_above = rounding.size() % 2 == 0 || (has_floor == has_ceiling ? face_is_above(*rounding[0]) : has_ceiling);
  }
  for (TracedLoop* loop : rounding) {
    if (face_is_above(*loop) != is_above) reverse(*loop);
    is_above = !is_above;
  }
}

// Whether a clockwise loop leaves the rest of a closed surface as the face. It cannot if it has a seam and takes a
// whole period. A sliver's direction cannot be told.
bool is_hole_in_whole(const TracedLoop& loop, double area, const Surface& surface) {
  constexpr double sliver_share = 1e-3;  // of its bounds
  constexpr double nearly_all = 0.999;
  const Rect bounds = bounds_of({&loop, 1});
  const Vec2 shares = (bounds.max - bounds.min) / (surface.domain.max - surface.domain.min);
  const bool takes_a_period =
      (surface.period.x > 0 && shares.x > nearly_all) || (surface.period.y > 0 && shares.y > nearly_all);
  return area < -sliver_share * glm::dot(bounds.max - bounds.min, bounds.max - bounds.min) &&
         !(takes_a_period && seam_in(loop));
}

// Moves the outer loop to the surface's own period, and the others into it. It may be longer than a period, as a thread
// is.
void gather_in(TracedLoop& outer, std::vector<TracedLoop>& loops, const Surface& surface) {
  constexpr int most_turns = 1000;
  const Vec2 middle = surface.unwrapped(middle_of(outer), surface.domain.at(Vec2(0.5)));
  shift(outer, middle - middle_of(outer));
  if (loops.size() == 1) return;
  const Rect bounds = bounds_of({&outer, 1});
  const std::vector<Vec2> polygon = polygon_of(outer);
  for (TracedLoop& loop : loops) {
    if (&loop == &outer) continue;
    shift(loop, surface.unwrapped(middle_of(loop), middle) - middle_of(loop));
    for (const int d : {0, 1}) {
      if (surface.period[d] == 0 || bounds.max[d] - bounds.min[d] <= surface.period[d]) continue;
      const Vec2 point = evaluate(loop[0].segments[0], 0.5);
      for (int k = 0; k < most_turns && (k - 2) * surface.period[d] < bounds.max[d] - bounds.min[d]; ++k) {
        Vec2 step(0);
        step[d] = surface.period[d] * (k % 2 == 0 ? k / 2 : -(k + 1) / 2);  // NOLINT(bugprone-integer-division)
        if (!surrounds(polygon, point + step)) continue;
        shift(loop, step);
        break;
      }
    }
  }
}

}  // namespace

TracedCurve straight_curve(const Vec2& from, const Vec2& to) { return {{Arc::line(from, to).curve}}; }

Rect bounds_of(const TracedCurve& curve) {
  Rect bounds{glm::min(curve.start(), curve.stop()), glm::max(curve.start(), curve.stop())};
  const auto add = [&](const Vec2& p) { bounds = {glm::min(bounds.min, p), glm::max(bounds.max, p)}; };
  const auto is_within = [&](const Vec4& p) {
    return glm::clamp(Vec2(p) / p.w, bounds.min, bounds.max) == Vec2(p) / p.w;
  };
  for (const Bezier& segment : curve.segments) add(cartesian(segment.points.back()));
  for (const Bezier& segment : curve.segments) {
    if (std::ranges::all_of(segment.points, is_within)) continue;
    for (const Arc& arc : monotone_arcs(segment)) add(arc.from);
  }
  return bounds;
}

Rect bounds_of(std::span<const TracedLoop> loops) {
  Rect all{Vec2(infinity), Vec2(-infinity)};
  for (const TracedLoop& loop : loops) {
    for (const TracedCurve& curve : loop) {
      const Rect own = bounds_of(curve);
      all = {glm::min(all.min, own.min), glm::max(all.max, own.max)};
    }
  }
  return all;
}

double area_of(const TracedLoop& loop) {
  const std::vector<Vec2> points = polygon_of(loop);
  double twice = 0;
  for (std::size_t k = 2; k < points.size(); ++k) twice += cross(points[k - 1] - points[0], points[k] - points[0]);
  return twice / 2;
}

std::vector<TracedLoop> closed_loops(std::vector<TracedLoop> loops, const Surface& surface) {
  std::erase_if(loops, [](const TracedLoop& loop) { return loop.empty(); });
  if (surface.period == Vec2(0) && surface.poles.empty() && !loops.empty()) return loops;
  for (const TracedLoop& curves : std::exchange(loops, {})) add_joined(curves, surface, loops);

  std::array<std::vector<TracedLoop*>, 2> rounding;
  std::vector<std::pair<TracedLoop*, double>> others;  // with their areas
  for (TracedLoop& loop : loops) {
    const Vec2 turns = turns_of(loop, surface);
    if (turns == Vec2(0)) others.emplace_back(&loop, area_of(loop));
    if (turns != Vec2(0)) rounding[turns.x != 0 ? 0 : 1].push_back(&loop);
  }
  if (others.size() == loops.size() && !loops.empty()) {
    const auto [outer, area] = std::ranges::max(others, {}, [](const auto& other) { return std::abs(other.second); });
    const bool has_island = std::ranges::any_of(others, [](const auto& other) { return other.second > 0; });
    if (!surface.is_closed() || has_island || !is_hole_in_whole(*outer, area, surface)) {
      if (surface.period != Vec2(0)) gather_in(*outer, loops, surface);
      return loops;
    }
  }
  for (const int d : {0, 1}) {
    if (!rounding[d].empty()) orient_rounding_loops(rounding[d], d, surface);
  }
  for (const auto& [hole, area] : others) {
    if (area > 0) reverse(*hole);
  }
  return cut_open(loops, surface);
}

}  // namespace patchlab::step
