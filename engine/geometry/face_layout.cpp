#include "patchlab/geometry/face_layout.h"

#include <utility>

namespace patchlab {
namespace {

// Files place their loops to about this share of the surface. Nearer to a knot line or to each other, points are on it.
constexpr double snap_share = 1e-7;

// A file may give a whole loop as one curve. It is parted at turns sharper than this, where its neighbour may change.
constexpr double corner_degrees = 10;

// By Direction: the lines between patches, and the two outer ones.
using Lines = std::array<std::vector<double>, 2>;

// A closed chain of arcs in the knots' parameters, each within one patch.
struct Chain {
  std::vector<Arc> arcs;
  std::vector<std::size_t> curves;  // for each arc, which of the loop's it is part of
  Box box;
};

class ChainMaker {
 public:
  explicit ChainMaker(const Lines& lines)
      : lines_(lines), low_(lines[0].front(), lines[1].front()), high_(lines[0].back(), lines[1].back()) {}

  Chain make(const TrimLoop& loop) {
    const Vec2 start = snapped(loop[0].segments[0][0]);
    pen_ = start;
    for (std::size_t c = 0; c < loop.size(); ++c) {
      for (const TrimSegment& segment : loop[c].segments) {
        for (Arc& arc : monotone_arcs(to_bezier(segment))) {
          bridge_to(snapped(arc.from));
          curve_ = c;
          const Vec2 stop = snapped(arc.to);
          arc.set_ends(pen_, c + 1 == loop.size() && is_near(stop, start) ? start : stop);
          add(std::move(arc));
        }
      }
    }
    add(Arc::line(pen_, start));
    return std::move(chain_);
  }

 private:
  bool is_near(const Vec2& a, const Vec2& b) const {
    const Vec2 share = glm::abs(a - b) / (high_ - low_);
    return std::max(share.x, share.y) <= snap_share;
  }

  Vec2 snapped(Vec2 p) const {
    for (const int d : {0, 1}) {
      const auto above = std::lower_bound(lines_[d].begin() + 1, lines_[d].end() - 1, p[d]);
      const double line = *above - p[d] < p[d] - above[-1] ? *above : above[-1];
      if (std::abs(line - p[d]) <= snap_share * (high_[d] - low_[d])) p[d] = line;
    }
    return p;
  }

  void bridge_to(const Vec2& next) {
    if (!is_near(pen_, next)) add(Arc::line(pen_, next));
  }

  void add(Arc arc) {
    pen_ = arc.to;
    for (Arc& part : cut_at_grid(std::move(arc), lines_)) {
      // A part beyond the surface is pressed onto its border.
      const Vec2 from = glm::clamp(part.from, low_, high_);
      const Vec2 to = glm::clamp(part.to, low_, high_);
      if (from == to) continue;
      chain_.arcs.push_back(from.x == to.x || from.y == to.y ? Arc::line(from, to) : std::move(part));
      chain_.arcs.back().set_ends(from, to);
      chain_.curves.push_back(curve_);
      chain_.box.add({from, 0});
    }
  }

  const Lines& lines_;
  Vec2 low_;
  Vec2 high_;
  Vec2 pen_{0};
  std::size_t curve_ = 0;
  Chain chain_;
};

std::vector<Chain> chains_of(const Nurbs& face, const Lines& lines) {
  std::vector<Chain> chains;
  chains.reserve(face.trim.loops.size());
  for (const TrimLoop& loop : face.trim.loops) chains.push_back(ChainMaker(lines).make(loop));
  return chains;
}

// Of a polygon through a few points of each arc, which is enough for its sign and to rank loops by.
double signed_area(const Chain& chain) {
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

// Loops may touch, even along the border, so a few points are asked and those on the outer loop's box do not vote.
bool lies_within(const Chain& inner, const Chain& outer) {
  constexpr std::size_t voters = 5;
  constexpr double off_middle = 0.41;
  if (!outer.box.contains(inner.box.centre())) return false;
  int balance = 0;
  for (std::size_t k = 0; k < inner.arcs.size(); k += inner.arcs.size() / voters + 1) {
    const Vec2 p = inner.arcs[k].at(off_middle);
    if (p.x == outer.box.min.x || p.x == outer.box.max.x || p.y == outer.box.min.y || p.y == outer.box.max.y) continue;
    const auto crossings =
        std::count_if(outer.arcs.begin(), outer.arcs.end(), [&](const Arc& a) { return crosses_ray(a, p); });
    balance += crossings % 2 == 1 ? 1 : -1;
  }
  return balance >= 0;
}

std::vector<int> nesting_of(const std::vector<Chain>& chains, const std::vector<double>& areas) {
  std::vector<int> parents(chains.size(), -1);
  for (std::size_t inner = 0; inner < chains.size(); ++inner) {
    for (int outer = 0; outer < std::ssize(chains); ++outer) {
      const double area = std::abs(areas[outer]);
      const bool is_tighter =
          area > std::abs(areas[inner]) && (parents[inner] < 0 || area < std::abs(areas[parents[inner]]));
      if (is_tighter && lies_within(chains[inner], chains[outer])) parents[inner] = outer;
    }
  }
  return parents;
}

std::vector<double> areas_of(const std::vector<Chain>& chains) {
  std::vector<double> areas(chains.size());
  std::transform(chains.begin(), chains.end(), areas.begin(), signed_area);
  return areas;
}

// An arc along a line between two patches goes to the one on its left, where the face is.
LaidCurve::Part placed(Arc arc, const Lines& lines) {
  std::array<std::ptrdiff_t, 2> cell{};
  Rect rect;
  for (const int d : {0, 1}) {
    const double low = std::min(arc.from[d], arc.to[d]);
    cell[d] = std::upper_bound(lines[d].begin(), lines[d].end(), low) - lines[d].begin() - 1;
    const bool face_is_below = d == 0 ? arc.to.y > arc.from.y : arc.to.x < arc.from.x;
    if (arc.from[d] == arc.to[d] && low == lines[d][cell[d]] && face_is_below) --cell[d];
    cell[d] = std::clamp<std::ptrdiff_t>(cell[d], 0, std::ssize(lines[d]) - 2);
    rect.min[d] = lines[d][cell[d]];
    rect.max[d] = lines[d][cell[d] + 1];
  }
  for (Vec4& p : arc.curve.points) p = p.w * Vec4(rect.local(Vec2(p) / p.w), 0, 1);
  arc.set_ends(rect.local(arc.from), rect.local(arc.to));
  return {static_cast<std::uint32_t>(cell[1] * (std::ssize(lines[0]) - 1) + cell[0]), std::move(arc)};
}

// Some programs write a straight border as hundreds of segments.
void append_part(std::vector<LaidCurve::Part>& parts, LaidCurve::Part next) {
  if (next.arc.from == next.arc.to) return;
  for (const int d : {0, 1}) {
    if (parts.empty() || parts.back().patch != next.patch) break;
    Arc& last = parts.back().arc;
    if (last.from[d] == last.to[d] && last.to[d] == next.arc.to[d] &&
        glm::dot(last.to - last.from, next.arc.to - last.to) > 0) {
      last = Arc::line(last.from, next.arc.to);
      return;
    }
  }
  parts.push_back(std::move(next));
}

std::vector<LaidCurve> laid_loop(Chain chain, const TrimLoop& loop, bool turn, const Lines& lines) {
  const Vec3 size(lines[0].back() - lines[0].front(), lines[1].back() - lines[1].front(), 1);
  std::vector<LaidCurve> laid;
  std::size_t last_curve = loop.size();
  Vec3 heading(0);
  for (std::size_t step = 0; step < chain.arcs.size(); ++step) {
    const std::size_t k = turn ? chain.arcs.size() - 1 - step : step;
    Arc arc = turn ? reversed(std::move(chain.arcs[k])) : std::move(chain.arcs[k]);
    const std::uint32_t edge = loop[chain.curves[k]].edge;
    const bool is_corner = edge == 0 && angle_between(std::exchange(heading, tangent(arc.curve, 1) / size),
                                                      tangent(arc.curve, 0) / size) > to_radians(corner_degrees);
    if (std::exchange(last_curve, chain.curves[k]) != chain.curves[k] || is_corner) laid.push_back({{}, edge});
    append_part(laid.back().parts, placed(std::move(arc), lines));
  }
  std::erase_if(laid, [](const LaidCurve& curve) { return curve.parts.empty(); });
  return laid;
}

// From right to left, the ends of the arcs passed so far are where the face goes on beyond each patch.
void class_patches(FaceLayout& layout) {
  std::vector<double> wall;
  for (std::size_t patch = layout.regions.size(); patch-- > 0;) {
    if ((patch + 1) % layout.counts[0] == 0) wall.clear();
    TrimRegion& region = layout.regions[patch];
    region.wall = wall;
    for (const Arc& arc : region.arcs) wall.insert(wall.end(), {arc.from.y, arc.to.y});
    cancel_pairs(wall);
    layout.coverage[patch] = region.classify({});
    if (layout.coverage[patch] != Coverage::partial) region = {};
  }
}

}  // namespace

bool FaceLayout::contains(const Vec2& point) const {
  const Vec2 cell = glm::floor(point);
  if (!(cell.x >= 0 && cell.y >= 0 && cell.x < counts[0] && cell.y < counts[1])) return false;
  const auto patch = static_cast<std::size_t>(cell.y * counts[0] + cell.x);
  return coverage[patch] == Coverage::partial ? regions[patch].contains(point - cell)
                                              : coverage[patch] == Coverage::inside;
}

FaceLayout lay_out(const Nurbs& face) {
  const Lines lines{span_ends(face.knots[0]), span_ends(face.knots[1])};
  std::vector<Chain> chains = chains_of(face, lines);
  const std::vector<double> areas = areas_of(chains);
  const std::vector<int> parents = nesting_of(chains, areas);

  FaceLayout layout{{static_cast<int>(lines[0].size()) - 1, static_cast<int>(lines[1].size()) - 1}};
  layout.regions.resize((lines[0].size() - 1) * (lines[1].size() - 1));
  layout.coverage.resize(layout.regions.size());
  for (std::size_t k = 0; k < chains.size(); ++k) {
    std::vector<LaidCurve> loop =
        laid_loop(std::move(chains[k]), face.trim.loops[k], (areas[k] < 0) != is_hole(parents, k), lines);
    for (const LaidCurve& curve : loop) {
      for (const auto& [patch, arc] : curve.parts) layout.regions[patch].arcs.push_back(arc);
    }
    if (loop.empty()) continue;
    layout.loops.push_back(std::move(loop));
    layout.islands.push_back(is_hole(parents, k) ? parents[k] : k);
  }
  class_patches(layout);
  return layout;
}

std::vector<int> enclosing_loops(const Nurbs& face) {
  const std::vector<Chain> chains = chains_of(face, {span_ends(face.knots[0]), span_ends(face.knots[1])});
  return nesting_of(chains, areas_of(chains));
}

bool is_hole(std::span<const int> enclosing, std::size_t loop) {
  bool odd = false;
  for (int outer = enclosing[loop]; outer >= 0; outer = enclosing[outer]) odd = !odd;
  return odd;
}

bool trims_nothing(const Nurbs& face) {
  const FaceLayout layout = lay_out(face);
  return layout.loops.size() == 1 &&
         std::all_of(layout.coverage.begin(), layout.coverage.end(), [](Coverage c) { return c == Coverage::inside; });
}

}  // namespace patchlab
