#include "patchlab/edit/operations/profile.h"

#include <set>

#include "patchlab/edit/operations/curve_ops.h"
#include "patchlab/geometry/construct/joins.h"
#include "patchlab/geometry/error.h"

namespace patchlab {
namespace {

// One of the two directions along a line, the same however the line was found.
Vec3 with_positive_lead(const Vec3& v) {
  const double lead = std::abs(v.x) > 1e-9 ? v.x : std::abs(v.y) > 1e-9 ? v.y : v.z;
  return lead < 0 ? -v : v;
}

// The unit vector from a line towards the point furthest from it; zero if all are on it.
Vec3 towards_furthest(const Spline& spline, const Vec3& origin, const Vec3& direction) {
  Vec3 furthest(0);
  for (const ControlPoint& p : spline.points) {
    const Vec3 offset = p.at_infinity() ? p.position : p.position - origin;
    const Vec3 radial = offset - glm::dot(offset, direction) * direction;
    if (glm::length(radial) > glm::length(furthest) + 1e-12 * glm::length(offset)) furthest = radial;
  }
  return with_positive_lead(unit_or_zero(furthest));
}

bool is_chain(const Spline& spline) { return kind_of(spline) == CurveKind::chain; }

void insert_at(Spline& spline, Index index, const ControlPoint& point) {
  spline.points.insert(spline.points.begin() + index, point);
  if (!spline.tcb.empty()) spline.tcb.insert(spline.tcb.begin() + index, Tcb{});
  if (!spline.sharp.empty()) spline.sharp.insert(spline.sharp.begin() + index, false);
}

// So that the scene is still of version 1.
void drop_idle_sharpness(Spline& spline) {
  if (std::ranges::find(spline.sharp, true) == spline.sharp.end()) spline.sharp.clear();
}

// A closed chain may or may not list its first point again at the end. These edits want it left out.
void drop_repeated_end(Spline& spline) {
  if (spline.closed && std::ssize(spline.points) > std::ptrdiff_t{spline.degree} * segment_count(spline))
    spline.points.pop_back();
}

void remove_joints(Spline& spline, std::span<const Index> points) {
  drop_repeated_end(spline);
  const int degree = spline.degree;
  std::set<int, std::greater<>> joints;
  for (const Index point : points) {
    const int joint = (static_cast<int>(point) + degree / 2) / degree;
    joints.insert(spline.closed ? joint % segment_count(spline) : joint);
  }
  for (const int joint : joints) {
    const auto count = static_cast<int>(spline.points.size());
    if (count <= degree) return spline.points.clear();
    int first = std::clamp(joint * degree - degree / 2, 0, count - degree);
    if (joint == 0 && spline.closed) {  // the next joint becomes the start
      std::rotate(spline.points.begin(), spline.points.begin() + degree, spline.points.end());
      first = std::min(count - degree - degree / 2, count - degree);
    }
    spline.points.erase(spline.points.begin() + std::max(first, 0),
                        spline.points.begin() + std::max(first, 0) + degree);
    if (!spline.joins.empty())
      spline.joins.erase(spline.joins.begin() + std::min<std::ptrdiff_t>(joint, std::ssize(spline.joins) - 1));
  }
}

}  // namespace

ProfilePlane profile_plane(const Geometry& shape) {
  const Spline& spline = *shape.spline();
  if (const auto* revolution = shape.as<Revolution>()) {
    const Vec3 y = unit_or_zero(revolution->axis.direction);
    const Vec3 x = towards_furthest(spline, revolution->axis.origin, y);
    return {revolution->axis.origin, x != Vec3(0) ? x : std::abs(y.x) < 1e-9 ? Vec3(1, 0, 0) : perpendicular(y), y};
  }
  const Vec3 start =
      std::find_if(spline.points.begin(), spline.points.end(), [](auto& p) { return !p.at_infinity(); })->position;
  for (const int across : {2, 1, 0}) {
    const auto in_plane = [&](const ControlPoint& p) {
      return p.position[across] == (p.at_infinity() ? 0 : start[across]);
    };
    if (!std::all_of(spline.points.begin(), spline.points.end(), in_plane)) continue;
    const Mat4 unit(1);
    return {start * Vec3(unit[across]), Vec3(unit[across == 0 ? 1 : 0]), Vec3(unit[across == 2 ? 1 : 2])};
  }
  const Vec3 x = towards_furthest(spline, start, Vec3(0));
  const Vec3 y = towards_furthest(spline, start, x);
  return {start, x, y != Vec3(0) ? y : perpendicular(x)};
}

std::pair<double, double> nearest_in_plane(const Spline& spline, const ProfilePlane& plane, const Vec2& point) {
  std::vector<Bezier> parts = segments(spline);
  std::pair nearest(0.0, infinity);
  for (std::size_t s = 0; s < parts.size(); ++s) {
    for (Vec4& p : parts[s].points) p = Vec4(plane.flat(plane.origin + Vec3(relative_to(p, plane.origin))), 0, p.w);
    const double t = closest_parameter(parts[s], Vec3(point, 0));
    const double distance = glm::distance(evaluate(parts[s], t), Vec3(point, 0));
    if (distance < nearest.second)
      nearest = {(static_cast<double>(s) + t) / static_cast<double>(parts.size()), distance};
  }
  return nearest;
}

CurveKind kind_of(const Spline& spline) {
  if (spline.basis == Basis::bezier) return spline.degree == 0 ? CurveKind::bezier : CurveKind::chain;
  if (spline.basis == Basis::catmull_rom) return spline.centripetal ? CurveKind::centripetal : CurveKind::catmull_rom;
  return spline.basis == Basis::tcb ? CurveKind::tcb : CurveKind::bspline;
}

Spline with_kind(Spline spline, CurveKind kind) {
  if (kind == kind_of(spline)) return spline;
  if (kind == CurveKind::chain) return as_chain(segments(spline), spline.closed);
  constexpr std::array bases{Basis::bezier,      Basis::bezier, Basis::catmull_rom,
                             Basis::catmull_rom, Basis::tcb,    Basis::bspline};
  const Basis basis = bases.at(static_cast<std::size_t>(kind));
  const bool interpolates = basis == Basis::catmull_rom || basis == Basis::tcb;
  return {basis,
          0,
          spline.closed,
          spline.guide_ends && interpolates,
          kind == CurveKind::centripetal,
          spline.points,
          std::vector<Tcb>(basis == Basis::tcb ? spline.points.size() : 0),
          {},
          basis == Basis::bezier ? std::vector<bool>{} : spline.sharp};
}

Spline with_closed(Spline spline, bool closed) {
  if (is_chain(spline) && closed != spline.closed) {
    const ControlPoint first = spline.points.front();
    if (!closed) {
      drop_repeated_end(spline);
      spline.points.push_back(first);
    } else {
      if (spline.points.back().position != first.position) add_point(spline, first.position, false);
      if (spline.points.size() > 2) spline.points.pop_back();
    }
  }
  spline.closed = closed;
  return spline;
}

bool is_sharp_at(const Spline& spline, Index point) { return point < spline.sharp.size() && spline.sharp[point]; }

Spline with_sharp(Spline spline, Index point, bool sharp) {
  if (spline.basis == Basis::bezier)
    throw Error("a Bézier curve has corners only as a chain: set the Join of a point there");
  spline.sharp.resize(spline.points.size());
  spline.sharp[point] = sharp;
  drop_idle_sharpness(spline);
  return spline;
}

std::optional<int> joint_near(const Spline& spline, Index point) {
  if (!is_chain(spline) || spline.degree < 2) return std::nullopt;
  const int count = segment_count(spline);
  const int joint = (static_cast<int>(point) + spline.degree / 2) / spline.degree;
  return spline.closed || joint % count != 0 ? std::optional(joint % count) : std::nullopt;
}

Spline with_join(Spline spline, int segment, Join join) {
  const int count = segment_count(spline);
  spline.joins.resize(count, Join::corner);
  spline.joins[segment] = join;
  // A quadratic has one handle for both its joints, so the joins after it have to be made again.
  for (int s = segment; s < count && spline.joins[s] != Join::corner && (s == segment || spline.degree == 2); ++s) {
    const std::vector<Bezier> parts = segments(spline);
    spline.points[s * spline.degree + 1] =
        control_point(joined(parts[(s + count - 1) % count], parts[s], spline.joins[s]).points[1]);
  }
  return spline;
}

Index add_point(Spline& spline, const Vec3& position, bool at_start) {
  if (is_chain(spline)) drop_repeated_end(spline);
  at_start = at_start && !spline.closed;
  const int added = is_chain(spline) ? spline.degree : 1;
  const auto insert = [&](const Vec3& p) {
    insert_at(spline, at_start ? 0 : static_cast<Index>(spline.points.size()), {p});
  };
  if (added > 1 && spline.closed) {
    const Index joint = insert_point(spline, 1 - 0.5 / segment_count(spline));
    spline.points[joint].position = position;
    return joint;
  }
  const Vec3 end = added > 1 ? (at_start ? spline.points.front() : spline.points.back()).position : position;
  for (int k = 1; k < added; ++k) insert(glm::mix(end, position, static_cast<double>(k) / added));
  insert(position);
  if (!spline.joins.empty()) spline.joins.insert(at_start ? spline.joins.begin() : spline.joins.end(), Join::corner);
  return at_start ? 0 : static_cast<Index>(spline.points.size() - 1);
}

Index insert_point(Spline& spline, double t) {
  std::vector<Bezier> parts = segments(spline);
  const auto [segment, local] = locate(t, static_cast<int>(parts.size()));
  if (kind_of(spline) == CurveKind::bezier) {
    spline = with_degree_raised(spline);
    return std::min(static_cast<Index>(std::lround(t * segment_degree(spline))),
                    static_cast<Index>(spline.points.size() - 1));
  }
  if (is_chain(spline)) {
    std::vector<Join> joins = spline.joins;
    const auto [before, after] = split(parts[segment], std::clamp(local, 0.02, 0.98));
    parts[segment] = after;
    parts.insert(parts.begin() + segment, before);
    spline = chain_of(parts, spline.closed);
    // The halves are slower than the whole, so C1 on either side is now G1.
    joins.resize(parts.size() - 1, Join::corner);
    for (const std::size_t s : {segment, segment + 1})
      joins[s % joins.size()] = std::min(joins[s % joins.size()], Join::g1);
    joins.insert(joins.begin() + segment + 1, Join::g1);
    spline.joins = std::move(joins);
    return (segment + 1) * spline.degree;
  }
  const bool offset = spline.basis == Basis::bspline || (spline.guide_ends && !spline.closed);
  const auto index = static_cast<Index>((segment + (offset ? 1 : 0)) % spline.points.size() + 1);
  insert_at(spline, index, {evaluate(parts[segment], local)});
  return index;
}

void remove_points(Spline& spline, std::span<const Index> points) {
  if (is_chain(spline)) return remove_joints(spline, points);
  for (const Index point : std::set<Index, std::greater<>>(points.begin(), points.end())) {
    spline.points.erase(spline.points.begin() + point);
    if (!spline.tcb.empty()) spline.tcb.erase(spline.tcb.begin() + point);
    if (!spline.sharp.empty()) spline.sharp.erase(spline.sharp.begin() + point);
  }
  drop_idle_sharpness(spline);
}

}  // namespace patchlab
