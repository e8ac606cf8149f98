#include "patchlab/geometry/trim/trim_chains.h"

#include <map>
#include <numeric>

#include "patchlab/geometry/trim/trim_region.h"

namespace patchlab {
namespace {

// Files place their loops to about this share of the surface. Nearer to a knot line or to each other, points are on it.
constexpr double snap_share = 1e-7;
// No file's curves miss each other by this share, unless one between them is missing.
constexpr double missing_edge_share = 1e-3;

class ChainMaker {
 public:
  explicit ChainMaker(const SpanLines& lines)
      : lines_(lines), low_(lines[0].front(), lines[1].front()), high_(lines[0].back(), lines[1].back()) {}

  TrimChain make(const TrimLoop& loop) {
    const Vec2 start = snapped(loop[0].segments[0][0]);
    pen_ = start;
    for (std::size_t c = 0; c < loop.size(); ++c) {
      for (const TrimSegment& segment : loop[c].segments) {
        for (Arc& arc : monotone_arcs(to_bezier(segment))) {
          if (!is_near(pen_, snapped(arc.from))) bridge_to(snapped(arc.from), curve_ == &loop[c]);
          curve_ = &loop[c];
          const Vec2 stop = snapped(arc.to);
          arc.set_ends(pen_, c + 1 == loop.size() && is_near(stop, start) ? start : stop);
          add(std::move(arc));
        }
      }
    }
    bridge_to(start, false);
    return std::move(chain_);
  }

 private:
  bool is_near(const Vec2& a, const Vec2& b, double most_share = snap_share) const {
    const Vec2 share = glm::abs(a - b) / (high_ - low_);
    return std::max(share.x, share.y) <= most_share;
  }

  Vec2 snapped(Vec2 p) const {
    for (const int d : {0, 1}) {
      const auto above = std::lower_bound(lines_[d].begin() + 1, lines_[d].end() - 1, p[d]);
      const double line = *above - p[d] < p[d] - above[-1] ? *above : above[-1];
      if (std::abs(line - p[d]) <= snap_share * (high_[d] - low_[d])) p[d] = line;
    }
    return p;
  }

  // A short one goes with the curve before it. A longer one stands for an edge that the file left out.
  void bridge_to(const Vec2& next, bool is_within_curve) {
    if (!is_within_curve && !is_near(pen_, next, missing_edge_share)) curve_ = nullptr;
    add(Arc::line(pen_, next));
  }

  void add(Arc arc) {
    pen_ = arc.to;
    for (Arc& part : cut_at_grid(std::move(arc), lines_)) {
      // A part beyond the surface is pressed onto its border.
      const Vec2 from = glm::clamp(part.from, low_, high_);
      const Vec2 to = glm::clamp(part.to, low_, high_);
      if (from == to) continue;
      part.set_ends(from, to);
      chain_.add(from.x == to.x || from.y == to.y ? Arc::line(from, to) : std::move(part), curve_);
    }
  }

  const SpanLines& lines_;
  Vec2 low_;
  Vec2 high_;
  Vec2 pen_{0};
  const TrimCurve* curve_ = nullptr;
  TrimChain chain_;
};

// Of a polygon through a few points of each arc, which is enough for its sign and to rank loops by.
double signed_area(const TrimChain& chain) {
  constexpr int steps = 4;
  double twice = 0;
  for (const Arc& arc : chain.arcs) {
    for (int k = 0; k < steps; ++k) {
      const Vec2 a = arc.at(static_cast<double>(k) / steps) - chain.arcs[0].from;
      const Vec2 b = arc.at((k + 1.0) / steps) - chain.arcs[0].from;
      twice += a.x * b.y - a.y * b.x;
    }
  }
  return twice / 2;
}

// How many of a few points of `inner` lie inside `outer`, and how many outside. Loops may touch, even along the border,
// so points on the outer loop's box do not count.
std::pair<int, int> votes_of(const TrimChain& inner, const TrimChain& outer, int voters) {
  constexpr double off_middle = 0.41;
  std::pair votes(0, 0);
  for (int k = 0; k < voters && !inner.arcs.empty(); ++k) {
    const double place = (k + off_middle) / voters * static_cast<double>(inner.arcs.size());
    const Vec2 p = inner.arcs[static_cast<std::size_t>(place)].at(place - std::floor(place));
    if (p.x == outer.box.min.x || p.x == outer.box.max.x || p.y == outer.box.min.y || p.y == outer.box.max.y) continue;
    const auto crossings =
        std::count_if(outer.arcs.begin(), outer.arcs.end(), [&](const Arc& a) { return crosses_ray(a, p); });
    ++(crossings % 2 == 1 ? votes.first : votes.second);
  }
  return votes;
}

// The border as one line that runs anticlockwise.
class Border {
 public:
  explicit Border(const SpanLines& lines)
      : low_(lines[0].front(), lines[1].front()), high_(lines[0].back(), lines[1].back()) {}

  // Takes the arc if it lies on the border.
  bool take(const Arc& arc) {
    const std::array sides{low_.y, high_.x, high_.y, low_.x};
    for (int side = 0; side < 4; ++side) {
      const int across = 1 - side % 2;
      if (arc.from[across] != sides[side] || arc.to[across] != sides[side]) continue;
      const double sign = side < 2 ? 1 : -1;
      for (const auto& [point, change] : {std::pair(arc.from, 1), std::pair(arc.to, -1)}) {
        Mark& mark = marks_[{side, sign * point[1 - across]}];
        mark = {point, mark.change + change};
      }
      has_clockwise_arc = has_clockwise_arc || sign * (arc.to - arc.from)[1 - across] < 0;
      return true;
    }
    return false;
  }

  // What is left of the arcs taken, once those that run against each other have cancelled.
  void add_remainder(TrimChain& pool) const {
    int runs = 0;
    Vec2 last(0);
    for (const auto& [place, mark] : marks_) {
      for (int k = 0; k < std::abs(runs); ++k)
        pool.add(runs > 0 ? Arc::line(last, mark.point) : Arc::line(mark.point, last), nullptr);
      runs += mark.change;
      last = mark.point;
    }
  }

  bool has_clockwise_arc = false;

 private:
  struct Mark {
    Vec2 point{0};
    int change = 0;  // in the number of arcs that run anticlockwise, less those that run clockwise
  };

  Vec2 low_;
  Vec2 high_;
  std::map<std::pair<int, double>, Mark> marks_;  // by side, and along it
};

// As many of the pool's arcs leave each point as reach it, so every walk comes back.
std::vector<TrimChain> linked(const TrimChain& pool) {
  std::multimap<std::pair<double, double>, std::size_t> unused;  // by their starts
  for (std::size_t k = 0; k < pool.arcs.size(); ++k)
    unused.emplace(std::pair(pool.arcs[k].from.x, pool.arcs[k].from.y), k);
  std::vector<TrimChain> chains;
  while (!unused.empty()) {
    TrimChain& chain = chains.emplace_back();
    for (auto next = unused.begin(); next != unused.end();) {
      chain.add(pool.arcs[next->second], pool.curves[next->second]);
      unused.erase(next);
      const Vec2 stop = chain.arcs.back().to;
      next = stop == chain.arcs[0].from ? unused.end() : unused.find({stop.x, stop.y});
    }
  }
  return chains;
}

}  // namespace

void TrimChain::add(Arc arc, const TrimCurve* curve) {
  box.add({arc.from, 0});
  arcs.push_back(std::move(arc));
  curves.push_back(curve);
}

std::vector<TrimChain> chains_of(const Nurbs& face, const SpanLines& lines) {
  std::vector<TrimChain> chains;
  chains.reserve(face.trim.loops.size());
  for (const TrimLoop& loop : face.trim.loops) chains.push_back(ChainMaker(lines).make(loop));
  return chains;
}

std::vector<int> nesting_of(const std::vector<TrimChain>& chains) {
  constexpr int voters = 5;
  std::vector<double> areas(chains.size());
  std::transform(chains.begin(), chains.end(), areas.begin(),
                 [](const TrimChain& c) { return std::abs(signed_area(c)); });
  std::vector<int> parents(chains.size(), -1);
  // A sweep across the chains tries only those that reach as far as each one's middle. It runs the way in which they
  // overlap less.
  Box all;
  Vec3 widths(0);
  for (const TrimChain& chain : chains) {
    all.add(chain.box);
    widths += chain.box.size();
  }
  const int axis = widths.x * all.size().y <= widths.y * all.size().x ? 0 : 1;
  std::vector<int> by_start(chains.size());
  std::iota(by_start.begin(), by_start.end(), 0);
  std::vector<int> by_middle = by_start;
  std::ranges::sort(by_start, {}, [&](int k) { return chains[k].box.min[axis]; });
  std::ranges::sort(by_middle, {}, [&](int k) { return chains[k].box.centre()[axis]; });
  std::vector<int> reached;
  auto next = by_start.begin();
  for (const int inner : by_middle) {
    const double middle = chains[inner].box.centre()[axis];
    for (; next != by_start.end() && chains[*next].box.min[axis] <= middle; ++next) reached.push_back(*next);
    std::erase_if(reached, [&](int k) { return chains[k].box.max[axis] < middle; });
    for (const int outer : reached) {
      const bool is_tighter =
          areas[outer] > areas[inner] && (parents[inner] < 0 || areas[outer] < areas[parents[inner]]);
      if (!is_tighter || !chains[outer].box.contains(chains[inner].box.centre())) continue;
      if (const auto [inside, outside] = votes_of(chains[inner], chains[outer], voters); inside >= outside)
        parents[inner] = outer;
    }
  }
  return parents;
}

bool is_hole(std::span<const int> enclosing, std::size_t chain) {
  bool odd = false;
  for (int outer = enclosing[chain]; outer >= 0; outer = enclosing[outer]) odd = !odd;
  return odd;
}

std::vector<TrimChain> outline_of(const Nurbs& face, const SpanLines& lines) {
  std::vector<TrimChain> chains = chains_of(face, lines);
  const std::vector<int> parents = nesting_of(chains);
  Border border(lines);
  TrimChain pool;
  for (std::size_t c = 0; c < chains.size(); ++c) {
    TrimChain& chain = chains[c];
    if ((signed_area(chain) < 0) != is_hole(parents, c)) {
      std::reverse(chain.arcs.begin(), chain.arcs.end());
      std::reverse(chain.curves.begin(), chain.curves.end());
      for (Arc& arc : chain.arcs) arc = reversed(std::move(arc));
    }
    for (std::size_t k = 0; k < chain.arcs.size(); ++k) {
      if (!border.take(chain.arcs[k])) pool.add(chain.arcs[k], chain.curves[k]);
    }
  }
  // A numbered edge must stay whole, and its file's loops stray past the border only by rounding.
  const auto is_numbered = [](const TrimLoop& loop) {
    return std::any_of(loop.begin(), loop.end(), [](const TrimCurve& c) { return c.edge != 0; });
  };
  if (!border.has_clockwise_arc || std::any_of(face.trim.loops.begin(), face.trim.loops.end(), is_numbered))
    return chains;
  border.add_remainder(pool);
  return linked(pool);
}

bool cross_each_other(const std::vector<TrimChain>& chains) {
  constexpr int voters = 61;
  for (const TrimChain& one : chains) {
    for (const TrimChain& other : chains) {
      if (&one == &other || !one.box.overlaps(other.box)) continue;
      if (const auto [inside, outside] = votes_of(one, other, voters); inside > 0 && outside > 0) return true;
    }
  }
  return false;
}

}  // namespace patchlab
