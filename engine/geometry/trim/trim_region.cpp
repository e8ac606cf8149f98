#include "patchlab/geometry/trim/trim_region.h"

namespace patchlab {
namespace {

// A point on a side belongs with what lies just within the patch.
constexpr double just_within = 1e-12;

// Positive if the arc passes to the right of the point at its height, or if its nearer end is there. The band that the
// control points span beside the chord mostly tells, which saves the search for a root.
double right_of(const Arc& arc, const Vec2& point) {
  constexpr double rounding = 1e-14;  // of a cross product of vectors in the unit square
  const Vec2 chord = arc.to.y > arc.from.y ? arc.to - arc.from : arc.from - arc.to;
  if ((arc.from.y < point.y) != (arc.to.y < point.y)) {
    const double side = cross(chord, point - arc.from);
    const auto is_passed = [&](const Vec4& p) {
      return (side - cross(chord, Vec2(p) / p.w - arc.from)) * glm::sign(side) > rounding;
    };
    if (std::ranges::all_of(arc.curve.points, is_passed)) return side;
  }
  return arc.crossing(1, point.y) - point.x;
}

// A monotone arc misses a rectangle that its box overlaps only by passing a corner.
bool enters(const Arc& arc, const Rect& rect) {
  const Rect box = arc.bounds();
  if (box.max.x <= rect.min.x || box.min.x >= rect.max.x || box.max.y <= rect.min.y || box.min.y >= rect.max.y)
    return false;
  if (box.min.y == box.max.y || (box.min.y >= rect.min.y && box.max.y <= rect.max.y)) return true;
  const bool rises = (arc.from.x < arc.to.x) == (arc.from.y < arc.to.y);
  return right_of(arc, {rect.min.x, rises ? rect.max.y : rect.min.y}) > 0 &&
         right_of(arc, {rect.max.x, rises ? rect.min.y : rect.max.y}) < 0;
}

}  // namespace

bool crosses_ray(const Arc& arc, const Vec2& point) {
  if ((arc.from.y <= point.y) == (arc.to.y <= point.y) || point.x >= std::max(arc.from.x, arc.to.x)) return false;
  return point.x < std::min(arc.from.x, arc.to.x) || right_of(arc, point) > 0;
}

void cancel_pairs(std::vector<double>& values) {
  std::sort(values.begin(), values.end());
  std::size_t kept = 0;
  for (const double value : values) {
    if (kept > 0 && values[kept - 1] == value) {
      --kept;
    } else {
      values[kept++] = value;
    }
  }
  values.resize(kept);
}

bool TrimRegion::contains(Vec2 uv) const {
  uv = glm::clamp(uv, just_within, 1 - just_within);
  bool inside = (std::upper_bound(wall.begin(), wall.end(), uv.y) - wall.begin()) % 2 == 1;
  for (const Arc& arc : arcs) inside = inside != crosses_ray(arc, uv);
  return inside;
}

Coverage TrimRegion::classify(const Rect& rect) const {
  if (std::any_of(arcs.begin(), arcs.end(), [&](const Arc& arc) { return enters(arc, rect); }))
    return Coverage::partial;
  return contains(rect.at(Vec2(0.5))) ? Coverage::inside : Coverage::outside;
}

// Beside the arcs, the face can reach only the patch's corners.
Rect TrimRegion::bounds() const {
  Box box;
  for (const Arc& arc : arcs) box.add(Box{{arc.bounds().min, 0}, {arc.bounds().max, 0}});
  for (int c = 0; c < 4; ++c) {
    if (const Vec2 corner(c & 1, c >> 1); contains(corner)) box.add({corner, 0});
  }
  return {Vec2(box.min), Vec2(box.max)};
}

TrimRegion TrimRegion::within(const Rect& rect) const {
  TrimRegion part;
  const auto add_to_wall = [&](double v) { part.wall.push_back(std::clamp(rect.local({0, v}).y, 0.0, 1.0)); };
  std::ranges::for_each(wall, add_to_wall);
  for (const Arc& whole : arcs) {
    if (whole.bounds().max.y <= rect.min.y || whole.bounds().min.y >= rect.max.y) continue;
    for (Arc& arc : cut_at_grid(whole, {{{rect.min.x, rect.max.x}, {rect.min.y, rect.max.y}}})) {
      const Rect box = arc.bounds();
      if (box.min.x >= rect.max.x) {
        for (const double v : {arc.from.y, arc.to.y}) add_to_wall(v);
      } else if (box.min.x >= rect.min.x && box.min.y >= rect.min.y && box.max.y <= rect.max.y) {
        part.arcs.push_back(local_to(rect, std::move(arc)));
      }
    }
  }
  cancel_pairs(part.wall);
  return part;
}

std::vector<Vec2> TrimRegion::stretches(Direction direction, double fixed) const {
  const int across = index_of(other(direction));
  fixed = std::clamp(fixed, just_within, 1 - just_within);
  std::vector<double> cuts{0, 1};
  for (const Arc& arc : arcs) {
    if ((arc.from[across] <= fixed) != (arc.to[across] <= fixed)) cuts.push_back(arc.crossing(across, fixed));
  }
  std::sort(cuts.begin(), cuts.end());
  std::vector<Vec2> found;
  for (std::size_t k = 1; k < cuts.size(); ++k) {
    Vec2 middle((cuts[k - 1] + cuts[k]) / 2);
    middle[across] = fixed;
    if (cuts[k - 1] < cuts[k] && contains(middle)) found.emplace_back(cuts[k - 1], cuts[k]);
  }
  return found;
}

}  // namespace patchlab
