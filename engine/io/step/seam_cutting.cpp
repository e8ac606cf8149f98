#include "patchlab/io/step/seam_cutting.h"

#include <map>

#include "patchlab/geometry/trim/arc.h"

namespace patchlab::step {
namespace {

// Shares of a period. A point within the first of the seam is on it. One within the second would leave a sliver, and
// curves that miss each other by more than that have an edge missing between them.
constexpr double on_seam = 1e-7;
constexpr double near_seam = 1e-3;

// Where the seam across direction d harms least. It has to cross each loop that goes round, and best at a vertex, since
// it then cuts no edge. It should miss the holes.
double seam_level(std::span<const TracedLoop> loops, int d, const Surface& surface) {
  constexpr std::size_t most_vertices = 24;
  constexpr int even_places = 24;
  const double period = surface.period[d];
  std::vector<double> levels;
  std::vector<double> vertices;
  std::vector<Vec2> edges;  // the ranges that they cover
  std::vector<Vec2> holes;
  for (const TracedLoop& loop : loops) {
    const Vec2 turns = turns_of(loop, surface);
    const Rect whole = bounds_of({&loop, 1});
    // A band that does not go round in this direction starts at the loop that has the face above it.
    if (turns[d] == 0 && turns[1 - d] != 0 && (turns[1 - d] > 0) == (d == 1)) return whole.min[d];
    if (turns[d] == 0) holes.emplace_back(whole.min[d], whole.max[d]);
    for (const TracedCurve& curve : turns[d] != 0 ? std::span(loop) : std::span<const TracedCurve>()) {
      const Rect bounds = bounds_of(curve);
      edges.emplace_back(bounds.min[d], bounds.max[d]);
      vertices.push_back(curve.start()[d]);
    }
  }
  levels.push_back(surface.domain.min[d]);
  for (std::size_t k = 0; k < vertices.size(); k += vertices.size() / most_vertices + 1) levels.push_back(vertices[k]);
  for (int k = 1; k < even_places; ++k) levels.push_back(surface.domain.min[d] + period * k / even_places);
  const auto harm = [&](double level) {
    const auto crosses = [&](const Vec2& range, double margin) {
      return std::ceil((range.x - level) / period - margin) <= (range.y - level) / period + margin;
    };
    const auto is_sliver = [&](double vertex) {
      return crosses(Vec2(vertex), near_seam) && !crosses(Vec2(vertex), on_seam);
    };
    return std::ranges::count_if(edges, [&](const Vec2& range) { return crosses(range, -on_seam); }) +
           3 * std::ranges::count_if(holes, [&](const Vec2& range) { return crosses(range, near_seam); }) +
           4 * std::ranges::count_if(vertices, is_sliver);
  };
  const double level = std::ranges::min(levels, {}, harm);
  return level - period * std::round((level - surface.domain.min[d]) / period);
}

// One period of the surface, into which all stretches of the loops are moved. After Weiler and Atherton, the face's
// outline follows each stretch, and then the window's border anticlockwise as far as the next.
class Window {
 public:
  Window(std::span<const TracedLoop> loops, const Surface& surface) : surface_(surface), rect_(surface.domain) {
    const Rect bounds = bounds_of(loops);
    for (const int d : {0, 1}) {
      if (surface.period[d] > 0) {
        rect_.min[d] = seam_level(loops, d, surface);
        rect_.max[d] = line(d, 1);
      } else if (!loops.empty()) {  // an outline that reaches such a side has no end
        const double margin = 1 + bounds.max[d] - bounds.min[d];
        if (!std::isfinite(rect_.min[d])) rect_.min[d] = bounds.min[d] - margin;
        if (!std::isfinite(rect_.max[d])) rect_.max[d] = bounds.max[d] + margin;
      }
    }
    for (const TracedLoop& loop : loops) add(loop);
  }

  std::vector<TracedLoop> outline() && {
    if (stretches_.empty()) {
      walk(0, sides, rect_.min, rect_.min, whole_.emplace_back());
      std::swap(whole_.front(), whole_.back());
    }
    std::vector<TracedLoop> loops;
    while (!stretches_.empty()) {
      TracedLoop& loop = loops.emplace_back();
      const auto first = stretches_.begin();
      for (auto next = first; true;) {
        loop.insert(loop.end(), next->second.begin(), next->second.end());
        if (next != first) stretches_.erase(next);
        const double place = place_of(loop.back().stop());
        next = stretches_.lower_bound(place);
        if (next == stretches_.end()) next = stretches_.begin();
        walk(place, next->first + (next->first < place ? sides : 0), loop.back().stop(), next->second[0].start(), loop);
        if (next == first) break;
      }
      stretches_.erase(first);
    }
    std::ranges::move(whole_, std::back_inserter(loops));
    return loops;
  }

 private:
  static constexpr int sides = 4;

  struct Piece {
    Arc arc;
    const TracedCurve* curve;  // null if it only bridges a gap
    Vec2 cell{0};              // the period that it lies in
  };

  double line(int d, double number) const { return rect_.min[d] + number * surface_.period[d]; }
  double nearest_line(int d, double value) const { return std::round((value - rect_.min[d]) / surface_.period[d]); }

  // Anticlockwise from the lower left corner, with 1 for each side.
  double place_of(const Vec2& point) const {
    const Vec2 share = glm::clamp(rect_.local(point), 0.0, 1.0);
    const std::array distances{share.y, 1 - share.x, 1 - share.y, share.x};
    const auto side = std::ranges::min_element(distances) - distances.begin();
    return static_cast<double>(side) + distances[(side + sides - 1) % sides];
  }

  void walk(double from, double to, Vec2 pen, const Vec2& stop, TracedLoop& loop) const {
    const std::array corners{rect_.min, Vec2(rect_.max.x, rect_.min.y), rect_.max, Vec2(rect_.min.x, rect_.max.y)};
    for (auto side = static_cast<int>(from); side < to; ++side) {
      const Vec2 next = side + 1 < to ? corners[(side + 1) % sides] : stop;
      const Vec2 limit = side % sides == 0 || side % sides == 3 ? surface_.domain.min : surface_.domain.max;
      if (!std::isfinite(limit[1 - side % 2])) throw Error("its loops do not bound it on all sides");
      if (next != pen) loop.push_back(straight_curve(pen, next));
      pen = next;
    }
  }

  // Where two arcs meet near the seam, both are made to end on it.
  void snap(Arc& before, Arc& after, const Vec2& turns) const {
    Vec2 stop = before.to;
    Vec2 start = after.from;
    for (const int d : {0, 1}) {
      const double period = surface_.period[d];
      if (period == 0) continue;
      const double number = nearest_line(d, stop[d]);
      const double gap = std::min(std::abs(start[d] + turns[d] * period - stop[d]), near_seam * period);
      if (std::abs(stop[d] - line(d, number)) > on_seam * period + gap) continue;
      stop[d] = line(d, number);
      start[d] = line(d, number - turns[d]);
    }
    before.set_ends(before.from, stop);
    after.set_ends(start, after.to);
  }

  std::vector<Piece> arcs_of(const TracedLoop& loop, const Vec2& turns) const {
    std::vector<Piece> pieces;
    for (std::size_t k = 0; k < loop.size(); ++k) {
      for (const Bezier& segment : loop[k].segments) {
        for (Arc& arc : monotone_arcs(segment)) pieces.push_back({std::move(arc), &loop[k]});
      }
      const Vec2 next = k + 1 < loop.size() ? loop[k + 1].start() : loop[0].start() + turns * surface_.period;
      const Vec2 gap = glm::abs(next - loop[k].stop());
      const auto is_wide = [&](int d) { return surface_.period[d] > 0 && gap[d] > near_seam * surface_.period[d]; };
      if (is_wide(0) || is_wide(1)) pieces.push_back({Arc::line(loop[k].stop(), next), nullptr});
    }
    for (std::size_t k = 0; k < pieces.size(); ++k)
      snap(pieces[k].arc, pieces[(k + 1) % pieces.size()].arc, k + 1 < pieces.size() ? Vec2(0) : turns);
    return pieces;
  }

  // An arc along the seam goes to the side on its left, where the face is.
  Piece moved_in(Arc arc, const TracedCurve* curve) const {
    Vec2 cell(0);
    std::array ends{arc.from, arc.to};
    for (const int d : {0, 1}) {
      if (surface_.period[d] == 0) continue;
      const double middle = (arc.from[d] + arc.to[d]) / 2;
      const double number = nearest_line(d, middle);
      const bool face_is_below = d == 0 ? arc.to.y > arc.from.y : arc.to.x < arc.from.x;
      cell[d] = number - ((middle == line(d, number) ? face_is_below : middle < line(d, number)) ? 1 : 0);
      for (Vec2& end : ends) {
        end[d] = end[d] == line(d, cell[d])       ? rect_.min[d]
                 : end[d] == line(d, cell[d] + 1) ? rect_.max[d]
                                                  : end[d] - cell[d] * surface_.period[d];
      }
    }
    for (Vec4& p : arc.curve.points) p -= p.w * Vec4(cell * surface_.period, 0, 0);
    // With end weights of 1 the ends come back to the bit.
    const double ratio = std::pow(arc.curve.points.front().w / arc.curve.points.back().w, 1.0 / arc.curve.degree());
    for (double factor = 1 / arc.curve.points.front().w; Vec4 & p : arc.curve.points)
      p *= std::exchange(factor, factor * ratio);
    arc.curve.points.front().w = arc.curve.points.back().w = 1;
    arc.set_ends(ends[0], ends[1]);
    return {std::move(arc), curve, cell};
  }

  void add(const TracedLoop& loop) {
    constexpr int most_lines = 4000;
    const Vec2 turns = turns_of(loop, surface_);
    const Rect bounds = bounds_of({&loop, 1});
    std::array<std::vector<double>, 2> lines;
    for (const int d : {0, 1}) {
      for (int k = -1;
           surface_.period[d] > 0 && (lines[d].empty() || lines[d].back() < bounds.max[d] + surface_.period[d]); ++k) {
        if (k > most_lines) throw Error("it goes round its surface too often");
        lines[d].push_back(line(d, nearest_line(d, bounds.min[d]) + k));
      }
    }
    std::vector<Piece> pieces;
    for (Piece& piece : arcs_of(loop, turns)) {
      for (Arc& part : cut_at_grid(std::move(piece.arc), lines)) {
        if (part.from != part.to) pieces.push_back(moved_in(std::move(part), piece.curve));
      }
    }
    if (pieces.empty()) return;
    std::vector<bool> enters(pieces.size());
    for (std::size_t k = 0; k < pieces.size(); ++k)
      enters[k] = pieces[k].cell != (k > 0 ? pieces[k - 1].cell : pieces.back().cell - turns);
    const auto first = static_cast<std::size_t>(std::ranges::find(enters, true) - enters.begin());
    TracedLoop* stretch = first == pieces.size() ? &whole_.emplace_back() : nullptr;
    const TracedCurve* last = nullptr;
    for (std::size_t n = 0; n < pieces.size(); ++n) {
      const std::size_t k = (first + n) % pieces.size();
      auto& [arc, curve, cell] = pieces[k];
      if (enters[k]) stretch = &stretches_.emplace(place_of(arc.from), TracedLoop())->second;
      if (stretch->empty() || curve != last || k == 0) stretch->push_back({{}, curve != nullptr ? curve->number : 0});
      stretch->back().segments.push_back(std::move(arc.curve));
      last = curve;
    }
  }

  const Surface& surface_;
  Rect rect_;
  std::multimap<double, TracedLoop> stretches_;  // by the place on the border at which they start
  std::vector<TracedLoop> whole_;                // holes that the seam misses
};

}  // namespace

Vec2 turns_of(const TracedLoop& loop, const Surface& surface) {
  Vec2 turns = loop.back().stop() - loop.front().start();
  for (const int d : {0, 1}) turns[d] = surface.period[d] > 0 ? std::round(turns[d] / surface.period[d]) : 0;
  return turns;
}

std::vector<TracedLoop> cut_open(std::span<const TracedLoop> loops, const Surface& surface) {
  return Window(loops, surface).outline();
}

}  // namespace patchlab::step
