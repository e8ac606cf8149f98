#include "patchlab/geometry/trim/polygon.h"

#include <map>
#include <tuple>

#include "patchlab/geometry/trim/arc.h"

namespace patchlab {
namespace {

using Ring = std::vector<std::uint32_t>;

// Three points whose angle has a smaller sine lie in a line.
constexpr double straight_sine = 1e-9;

// 1 if c is left of the line from a to b, -1 if right, 0 if on it.
int side_of(const Vec2& a, const Vec2& b, const Vec2& c) {
  const double area = cross(b - a, c - a);
  const double doubt = straight_sine * straight_sine * glm::dot(b - a, b - a) * glm::dot(c - a, c - a);
  return area * area <= doubt ? 0 : area > 0 ? 1 : -1;
}

class Triangulator {
 public:
  explicit Triangulator(std::span<const Vec2> points) : points_(points) {}

  std::vector<PolygonTriangle> run(std::vector<PolygonEdge> edges) {
    std::sort(edges.begin(), edges.end());
    std::vector<Ring> holes;
    for (Ring& ring : rings_of(edges)) (area_of(ring) < 0 ? holes : outlines_).push_back(std::move(ring));
    // From the right, so that each hole can see an outline past those that are not joined yet.
    for (Ring& hole : holes) {
      std::rotate(
          hole.begin(),
          std::max_element(hole.begin(), hole.end(), [&](auto a, auto b) { return points_[a].x < points_[b].x; }),
          hole.end());
    }
    std::sort(holes.begin(), holes.end(),
              [&](const Ring& a, const Ring& b) { return points_[a[0]].x < points_[b[0]].x; });
    for (; !holes.empty(); holes.pop_back()) join_hole(holes);
    for (Ring& outline : outlines_) clip_ears(std::move(outline));
    flip_diagonals(edges);
    return std::move(triangles_);
  }

 private:
  // Where several edges leave a point, the sharpest left turn keeps regions that touch apart.
  std::vector<Ring> rings_of(const std::vector<PolygonEdge>& edges) const {
    std::vector<bool> used(edges.size(), false);
    const auto follower = [&](const PolygonEdge& last, std::size_t first) {
      std::pair best(-infinity, first);
      const Vec2 heading = points_[last[1]] - points_[last[0]];
      for (auto e = std::lower_bound(edges.begin(), edges.end(), PolygonEdge{last[1], 0});
           e != edges.end() && (*e)[0] == last[1]; ++e) {
        const auto k = static_cast<std::size_t>(e - edges.begin());
        const Vec2 next = points_[(*e)[1]] - points_[last[1]];
        if (!used[k] || k == first)
          best = std::max(best, {std::atan2(cross(heading, next), glm::dot(heading, next)), k});
      }
      return best.second;
    };
    std::vector<Ring> rings;
    for (std::size_t first = 0; first < edges.size(); ++first) {
      if (!used[first]) rings.emplace_back();
      for (std::size_t k = first; !used[k]; k = follower(edges[k], first)) {
        used[k] = true;
        rings.back().push_back(edges[k][0]);
      }
    }
    return rings;
  }

  const Vec2& at(const Ring& ring, std::size_t k) const { return points_[ring[k % ring.size()]]; }

  double area_of(const Ring& ring) const {
    double twice = 0;
    for (std::size_t k = 2; k < ring.size(); ++k)
      twice += cross(at(ring, k - 1) - at(ring, 0), at(ring, k) - at(ring, 0));
    return twice / 2;
  }

  // Whether the way from corner k to the point starts inside the polygon.
  bool opens_towards(const Ring& ring, std::size_t k, const Vec2& point) const {
    const Vec2& before = at(ring, k + ring.size() - 1);
    const bool left_of_incoming = side_of(before, at(ring, k), point) > 0;
    const bool left_of_outgoing = side_of(at(ring, k), at(ring, k + 1), point) > 0;
    return side_of(before, at(ring, k), at(ring, k + 1)) > 0 ? left_of_incoming && left_of_outgoing
                                                             : left_of_incoming || left_of_outgoing;
  }

  bool is_blocked(const Vec2& a, const Vec2& b, const std::vector<Ring>& rings) const {
    const Vec2 low = glm::min(a, b);
    const Vec2 high = glm::max(a, b);
    for (const Ring& ring : rings) {
      for (std::size_t k = 0; k < ring.size(); ++k) {
        const Vec2& p = at(ring, k);
        const Vec2& q = at(ring, k + 1);
        if (std::max(p.x, q.x) < low.x || std::min(p.x, q.x) > high.x || std::max(p.y, q.y) < low.y ||
            std::min(p.y, q.y) > high.y)
          continue;
        if (p == a || p == b || q == a || q == b) continue;
        if (side_of(a, b, p) * side_of(a, b, q) <= 0 && side_of(p, q, a) * side_of(p, q, b) <= 0) return true;
      }
    }
    return false;
  }

  // Its rightmost corner sees an outline unless the two touch or cross there.
  void join_hole(std::vector<Ring>& holes) {
    constexpr std::size_t most_tries = 16;
    Ring& hole = holes.back();
    const auto stride = static_cast<std::ptrdiff_t>(hole.size() / most_tries + 1);
    for (std::size_t tries = 0; tries < std::min(most_tries, hole.size()); ++tries) {
      if (bridge(holes, false)) return;
      std::rotate(hole.begin(), hole.begin() + stride, hole.end());
    }
    if (!bridge(holes, true)) clip_ears(hole);
  }

  // Joins the last hole's first corner to the nearest of an outline that it can see, by an edge there and back.
  bool bridge(const std::vector<Ring>& holes, bool blindly) {
    const Ring& hole = holes.back();
    const Vec2& start = at(hole, 0);
    std::vector<std::tuple<double, std::size_t, std::size_t>> corners;  // a heap, with the nearest on top
    for (std::size_t r = 0; r < outlines_.size(); ++r) {
      for (std::size_t k = 0; k < outlines_[r].size(); ++k) {
        const Vec2& corner = at(outlines_[r], k);
        if (blindly || (opens_towards(outlines_[r], k, start) && opens_towards(hole, 0, corner)))
          corners.emplace_back(-glm::distance(corner, start), r, k);
      }
    }
    std::make_heap(corners.begin(), corners.end());
    for (; !corners.empty(); corners.pop_back()) {
      std::pop_heap(corners.begin(), corners.end());
      const auto [distance, r, k] = corners.back();
      Ring& outline = outlines_[r];
      if (!blindly && (is_blocked(start, at(outline, k), outlines_) || is_blocked(start, at(outline, k), holes)))
        continue;
      Ring detour = hole;
      detour.insert(detour.end(), {hole[0], outline[k]});
      outline.insert(outline.begin() + static_cast<std::ptrdiff_t>(k) + 1, detour.begin(), detour.end());
      return true;
    }
    return false;
  }

  // `dents` are the corners that are not convex: if any corner lies in the triangle, one of those does.
  bool is_ear(const Ring& ring, std::size_t k, const std::vector<Vec2>& dents) const {
    const Vec2& a = at(ring, k + ring.size() - 1);
    const Vec2& b = at(ring, k);
    const Vec2& c = at(ring, k + 1);
    const Vec2 low = glm::min(a, glm::min(b, c));
    const Vec2 high = glm::max(a, glm::max(b, c));
    for (auto p = std::partition_point(dents.begin(), dents.end(), [&](const Vec2& d) { return d.x < low.x; });
         p != dents.end() && p->x <= high.x; ++p) {
      if (p->y < low.y || p->y > high.y || *p == a || *p == b || *p == c) continue;
      if (side_of(a, b, *p) >= 0 && side_of(b, c, *p) >= 0 && side_of(c, a, *p) >= 0) return false;
    }
    return true;
  }

  // The corners to cut off in one round, of which no two are neighbours. Short cuts come first, for plump triangles.
  std::vector<bool> choose_ears(const Ring& ring) const {
    // A round takes no cut that is more than this many times as long as its first.
    constexpr double most_spread = 2;
    const std::size_t n = ring.size();
    std::vector<Vec2> dents;
    std::vector<std::pair<double, std::size_t>> tips;
    std::pair flattest(infinity, std::size_t{0});
    for (std::size_t k = 0; k < n; ++k) {
      const Vec2& before = at(ring, k + n - 1);
      const Vec2& after = at(ring, k + 1);
      flattest = std::min(flattest, {std::abs(cross(at(ring, k) - before, after - before)), k});
      if (side_of(before, at(ring, k), after) > 0) {
        tips.emplace_back(glm::distance(before, after), k);
      } else {
        dents.push_back(at(ring, k));
      }
    }
    std::sort(dents.begin(), dents.end(), [](const Vec2& a, const Vec2& b) { return a.x < b.x; });
    std::sort(tips.begin(), tips.end());
    std::vector<bool> chosen(n, false);
    double longest = infinity;
    std::size_t left = n;
    for (const auto& [length, k] : tips) {
      if (length > longest || left == 3) break;
      if (chosen[(k + n - 1) % n] || chosen[(k + 1) % n] || !is_ear(ring, k, dents)) continue;
      chosen[k] = true;
      longest = std::min(longest, most_spread * length);
      --left;
    }
    if (left == n) chosen[flattest.second] = true;  // the edges cross
    return chosen;
  }

  void clip_ears(Ring ring) {
    while (ring.size() > 3) {
      const std::vector<bool> chosen = choose_ears(ring);
      const std::size_t n = ring.size();
      Ring rest;
      for (std::size_t k = 0; k < n; ++k) {
        if (chosen[k]) {
          triangles_.push_back({ring[(k + n - 1) % n], ring[k], ring[(k + 1) % n]});
        } else {
          rest.push_back(ring[k]);
        }
      }
      ring = std::move(rest);
    }
    if (ring.size() == 3) triangles_.push_back({ring[0], ring[1], ring[2]});
  }

  // Delaunay's test: the two angles that face the diagonal from a to b come to more than half a turn.
  bool is_worth_flipping(const Vec2& a, const Vec2& b, const Vec2& left, const Vec2& right) const {
    const auto angle = [](const Vec2& at, const Vec2& p, const Vec2& q) {
      return std::atan2(std::abs(cross(p - at, q - at)), glm::dot(p - at, q - at));
    };
    constexpr double rounding = 1e-6;
    return side_of(left, a, right) > 0 && side_of(right, b, left) > 0 &&
           angle(left, a, b) + angle(right, a, b) > pi + rounding;
  }

  // Clipping leaves slivers along a border that is nearly straight. `border` is sorted.
  void flip_diagonals(const std::vector<PolygonEdge>& border) {
    if (triangles_.size() <= 2 && border.size() <= 4) return;
    std::map<PolygonEdge, std::pair<std::size_t, std::uint32_t>> left_of;  // the triangle, and its third corner
    std::vector<PolygonEdge> pending;
    const auto enter = [&](std::size_t number) {
      const PolygonTriangle& t = triangles_[number];
      for (int k = 0; k < 3; ++k)
        left_of[pending.emplace_back(PolygonEdge{t[k], t[(k + 1) % 3]})] = {number, t[(k + 2) % 3]};
    };
    for (std::size_t number = 0; number < triangles_.size(); ++number) enter(number);
    if (left_of.size() < 3 * triangles_.size()) return;  // the edges cross
    while (!pending.empty()) {
      const auto [a, b] = pending.back();
      pending.pop_back();
      const auto one = left_of.find({a, b});
      const auto other = left_of.find({b, a});
      if (one == left_of.end() || other == left_of.end() ||
          std::binary_search(border.begin(), border.end(), one->first))
        continue;
      const auto [first, left] = one->second;
      const auto [second, right] = other->second;
      if (left_of.contains({left, right}) || left_of.contains({right, left}) ||
          !is_worth_flipping(points_[a], points_[b], points_[left], points_[right]))
        continue;
      left_of.erase(one);
      left_of.erase(other);
      triangles_[first] = {left, a, right};
      triangles_[second] = {right, b, left};
      enter(first);
      enter(second);
    }
  }

  std::span<const Vec2> points_;
  std::vector<Ring> outlines_;
  std::vector<PolygonTriangle> triangles_;
};

}  // namespace

std::vector<PolygonTriangle> triangulate(std::span<const Vec2> points, std::vector<PolygonEdge> edges) {
  return Triangulator(points).run(std::move(edges));
}

}  // namespace patchlab
