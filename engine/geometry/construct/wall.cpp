#include "patchlab/geometry/construct/wall.h"

#include <glm/matrix.hpp>

#include "patchlab/geometry/construct/conic.h"
#include "patchlab/geometry/construct/fit.h"
#include "patchlab/geometry/construct/offset_profile.h"
#include "patchlab/geometry/placed_error.h"
#include "patchlab/geometry/query/flatten.h"
#include "patchlab/geometry/transform.h"
#include "patchlab/geometry/trim/arc.h"

namespace patchlab {
namespace {

// As shares of the profile's size. Models weld what is within 3e-5 of theirs, which would close a thinner wall.
constexpr double thinnest_wall = 2e-4;
constexpr double profile_rounding = 1e-6;

// From the half plane of OffsetProfile to space.
Mat4 half_plane_of(const std::vector<Bezier>& profile, const Axis& axis) {
  const Vec3 y = unit_or_zero(axis.direction);
  Vec3 furthest(0);
  for (const Bezier& segment : profile) {
    for (const double t : {0.0, 0.3, 0.7, 1.0}) {
      const Vec3 offset = evaluate(segment, t) - axis.origin;
      const Vec3 radial = offset - glm::dot(offset, y) * y;
      if (glm::length(radial) > glm::length(furthest)) furthest = radial;
    }
  }
  const Vec3 x = furthest != Vec3(0) ? unit_or_zero(furthest) : perpendicular(y);
  return {Vec4(x, 0), Vec4(y, 0), Vec4(glm::cross(x, y), 0), Vec4(axis.origin, 1)};
}

OffsetProfile laid_flat(std::vector<Bezier> segments, const Mat4& half_plane) {
  for (Bezier& segment : segments) segment = transformed(segment, glm::inverse(half_plane));
  Box box = box_of(segments);
  box.add(Vec3(-box.max.x, box.min.y, 0));
  const double rounding = profile_rounding * box.diagonal();
  if (std::max(-box.min.z, box.max.z) > rounding) throw Error("a wall needs a profile in one plane with the axis");
  for (Bezier& segment : segments) {
    for (Vec4& p : segment.points) p = {std::abs(p.x) <= rounding * std::abs(p.w) ? 0 : p.x, p.y, 0, p.w};
  }
  const auto ends_meet = [&] {
    return glm::distance(evaluate(segments.front(), 0), evaluate(segments.back(), 1)) <= rounding;
  };
  // What runs along the axis makes no surface.
  const auto is_on_axis = [](const Bezier& s) {
    return std::ranges::all_of(s.points, [](auto& p) { return p.x == 0; });
  };
  if (ends_meet()) std::rotate(segments.begin(), std::ranges::find_if(segments, is_on_axis), segments.end());
  segments = without_points(std::move(segments), rounding);
  while (!segments.empty() && is_on_axis(segments.back())) segments.pop_back();
  segments.erase(segments.begin(), std::ranges::find_if_not(segments, is_on_axis));
  if (segments.empty()) throw Error("a wall needs a profile that leaves the axis");
  const std::array on_axis{segments.front().points.front().x == 0, segments.back().points.back().x == 0};
  const bool is_loop = !on_axis[0] && ends_meet();
  return {std::move(segments), is_loop, on_axis, 0, box.diagonal()};
}

// 1 if the axis, or a loop's inside, is on the profile's left, and otherwise -1. A flat disc's wall goes on top.
double side_of_axis(const OffsetProfile& profile) {
  double volume = 0;
  for (const Bezier& segment : profile.segments) {
    const std::vector<Vec3> p = flatten(segment, thinnest_wall * profile.size);
    for (std::size_t k = 1; k < p.size(); ++k) volume += std::pow(p[k].x + p[k - 1].x, 2) * (p[k].y - p[k - 1].y);
  }
  if (std::abs(volume) > std::pow(profile_rounding, 2) * std::pow(profile.size, 3)) return glm::sign(volume);
  return evaluate(profile.segments.back(), 1).x >= evaluate(profile.segments.front(), 0).x ? 1 : -1;
}

std::vector<FacingCurves> offset_either_way(OffsetProfile profile) {
  if (!profile.fills_stem || profile.on_axis[0]) return offset_of(profile);
  profile.segments = reversed_chain(std::move(profile.segments));
  profile.on_axis = {true, false};
  profile.distance = -profile.distance;
  std::vector<FacingCurves> pieces = offset_of(profile);
  std::ranges::reverse(pieces);
  for (FacingCurves& piece : pieces) piece = {reversed(piece.own), reversed(piece.offset)};
  return pieces;
}

// By sweeping a line along the axis over the outline's chords.
void check_outline(const std::vector<Bezier>& outline, double tolerance) {
  std::vector<std::pair<Vec2, Vec2>> chords;  // from their lower ends
  for (const Bezier& curve : outline) {
    const std::vector<Vec3> p = flatten(curve, tolerance);
    for (std::size_t k = 1; k < p.size(); ++k) {
      if (std::min(p[k - 1].x, p[k].x) < -tolerance) refuse_crossing_wall(p[k].x < p[k - 1].x ? p[k] : p[k - 1]);
      chords.push_back(p[k].y < p[k - 1].y ? std::pair(Vec2(p[k]), Vec2(p[k - 1]))
                                           : std::pair(Vec2(p[k - 1]), Vec2(p[k])));
    }
  }
  std::ranges::sort(chords, {}, [](const auto& chord) { return chord.first.y; });
  // Neighbours touch at their ends, which is no crossing.
  const double touching = profile_rounding * tolerance;
  const auto crossing = [&](const std::pair<Vec2, Vec2>& line, const std::pair<Vec2, Vec2>& chord) {
    const Vec2 along = Vec2(unit_or_zero(Vec3(line.second - line.first, 0)));
    const auto [low, high] =
        std::minmax({cross(along, chord.first - line.first), cross(along, chord.second - line.first)});
    return low < -touching && high > touching;
  };
  for (auto a = chords.begin(); a != chords.end(); ++a) {
    for (auto b = a + 1; b != chords.end() && b->first.y <= a->second.y; ++b) {
      if (!crossing(*a, *b) || !crossing(*b, *a)) continue;
      const double share =
          cross(b->first - a->first, b->second - b->first) / cross(a->second - a->first, b->second - b->first);
      refuse_crossing_wall(Vec3(glm::mix(a->first, a->second, share), 0));
    }
  }
}

WallSection flat_section(const OffsetProfile& profile, bool has_ends, bool round_lips) {
  const std::vector<FacingCurves> pieces = offset_either_way(profile);
  WallSection section;
  const auto add_lip = [&](const Vec4& from, const Vec4& to, const Vec3& outward) {
    if (!round_lips) return section.outline.push_back({{Vec4(cartesian(from), 1), Vec4(cartesian(to), 1)}});
    const std::array<Bezier, 2> arcs = round_lip(cartesian(from), cartesian(to), outward);
    section.outline.insert(section.outline.end(), arcs.begin(), arcs.end());
    if (!has_ends) return;
    const Bezier centre{{Vec4((cartesian(from) + cartesian(to)) / 2.0, 1)}};
    for (const Bezier& arc : arcs) section.filling.push_back(ruled(arc, centre));
  };
  // With ends, the profile is cut where its offset is, so that each patch of the filling meets whole edges.
  if (!has_ends) section.outline = profile.segments;
  for (std::size_t k = 0; has_ends && k < pieces.size(); ++k) {
    if (pieces[k].own.degree() > 0) section.outline.push_back(pieces[k].own);
    section.filling.push_back(ruled(pieces[k].own, pieces[k].offset));
  }
  if (!profile.is_loop && !profile.on_axis[1])
    add_lip(profile.segments.back().points.back(), pieces.back().offset.points.back(),
            tangent(profile.segments.back(), 1));
  for (std::size_t k = pieces.size(); k-- > 0;) {
    if (pieces[k].offset.degree() > 0) section.outline.push_back(reversed(pieces[k].offset));
  }
  if (!profile.is_loop && !profile.on_axis[0])
    add_lip(pieces.front().offset.points.front(), profile.segments[0].points.front(), -tangent(profile.segments[0], 0));
  constexpr double chords_across = 200;  // so that no chord of one side comes near the other
  check_outline(section.outline, std::abs(profile.distance) / chords_across);
  return section;
}

}  // namespace

std::array<Bezier, 2> round_lip(const Vec3& from, const Vec3& to, const Vec3& outward) {
  const Vec3 bulge = glm::distance(from, to) / 2 * outward;
  const Vec3 tip = (from + to) / 2.0 + bulge;
  return {conic(from, from + bulge, tip, std::sqrt(0.5)), conic(tip, to + bulge, to, std::sqrt(0.5))};
}

WallSection wall_section(const std::vector<Bezier>& profile, const Axis& axis, double degrees, const WallStyle& style) {
  if (profile.size() > most_walled_segments)
    throw Error("a wall's profile is past the limit of " + std::to_string(most_walled_segments) + " segments");
  const Mat4 half_plane = half_plane_of(profile, axis);
  OffsetProfile flat = laid_flat(profile, half_plane);
  if (std::abs(style.thickness) < thinnest_wall * flat.size)
    throw Error("a wall must be thicker than 1/5000 of the shape's size");
  const bool has_ends = std::abs(degrees) < 360;
  flat.distance = side_of_axis(flat) * style.thickness;
  flat.fills_stem = style.solid_stem && !has_ends && style.thickness > 0 && flat.on_axis[0] != flat.on_axis[1];
  try {
    WallSection section = flat_section(flat, has_ends, style.round_lips);
    for (Bezier& curve : section.outline) curve = transformed(curve, half_plane);
    for (Patch& patch : section.filling) patch = transformed(patch, half_plane);
    return section;
  } catch (const PlacedError& error) {
    throw PlacedError("the wall would cross itself", Vec3(half_plane * Vec4(error.place, 1)),
                      "make it thinner, or the profile gentler or sharp there");
  }
}

std::vector<Patch> wall_ends(const WallSection& section, const Axis& axis, double degrees) {
  std::vector<Patch> ends = section.filling;
  const Mat4 turn = rotation(axis.origin, axis.direction, to_radians(degrees));
  for (const Patch& patch : section.filling) ends.push_back(transformed(patch, turn));
  // A revolution's patches form a grid, so the last row is filled up by halving.
  for (std::size_t k = 0; ends.size() % section.outline.size() != 0; ++k) {
    auto [low, high] = split(ends[k], Direction::u, 0.5);
    ends[k] = std::move(low);
    ends.push_back(std::move(high));
  }
  return ends;
}

}  // namespace patchlab
