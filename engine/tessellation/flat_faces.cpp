#include "patchlab/tessellation/flat_faces.h"

#include <map>

#include "patchlab/geometry/trim/polygon.h"
#include "patchlab/model/parallel.h"
#include "patchlab/tessellation/chords.h"

namespace patchlab {
namespace {

// The time to fill a polygon grows with the square of its holes. A face with more coedges stays a trimmed patch.
constexpr std::size_t most_coedges = 2000;
constexpr std::size_t faces_for_a_thread = 256;
// Of the part's size. Points that are nearer to each other than this are one to the GPU.
constexpr double same_point_share = 1e-7;
// Of a flat face's shorter side. On a very narrow face, a bump within the slack would still turn the normal.
constexpr double steepest_bump = 1e-4;
// Of the skirts' steps. On real parts, fitting the polygons pays from about here.
constexpr double least_spared_share = 0.25;

// A patch that is an affine image of the unit square.
struct Parallelogram {
  explicit Parallelogram(const Patch& patch)
      : origin(cartesian(patch.corner(0))),
        du(cartesian(patch.corner(1)) - origin),
        dv(cartesian(patch.corner(2)) - origin),
        normal(unit_or_zero(glm::cross(du, dv))) {}

  // With true lengths and angles.
  Vec2 flattened(const Vec3& p) const {
    const Vec3 x = glm::normalize(du);
    return {glm::dot(p - origin, x), glm::dot(p - origin, glm::cross(normal, x))};
  }

  Vec2 uv_of(const Vec3& p) const {
    const Vec2 area(glm::dot(glm::cross(p - origin, dv), normal), glm::dot(glm::cross(du, p - origin), normal));
    return glm::clamp(area / glm::length(glm::cross(du, dv)), 0.0, 1.0);
  }

  Vec3 origin;
  Vec3 du;
  Vec3 dv;
  Vec3 normal;
};

bool lies_on_parallelogram(const Model& model, Index face, double slack) {
  const Index number = model.first_patch(face);
  if (model.layout(face) == nullptr || model.first_patch(face + 1) != number + 1 || model.adjacency().is_line(number))
    return false;
  const Patch patch = model.patch(number);
  const Parallelogram plane(patch);
  const double highest = steepest_bump * std::min(glm::length(plane.du), glm::length(plane.dv));
  for (int j = 0; j <= patch.degree_v; ++j) {
    for (int i = 0; i <= patch.degree_u; ++i) {
      const Vec3 even = plane.origin + 1.0 * i / patch.degree_u * plane.du + 1.0 * j / patch.degree_v * plane.dv;
      const Vec3 off = cartesian(patch.at(i, j)) - even;
      if (patch.at(i, j).w != patch.at(0, 0).w || !(glm::length(off) <= slack) ||
          std::abs(glm::dot(off, plane.normal)) > highest)
        return false;
    }
  }
  return plane.normal != Vec3(0);
}

std::vector<Stretch> stretches_of(const Sewing& sewing, Index face) {
  std::vector<Stretch> all;
  for (Index c = sewing.first_coedge(face); c < sewing.coedges().size() && sewing.coedges()[c].object == face; ++c)
    std::ranges::copy(sewing.stretches(c), std::back_inserter(all));
  return all;
}

// The points between the ends of one of its coedges, from the edge's start to its stop.
std::vector<Vec3> inner_points(const Coedge& coedge, double from, double to, double tolerance) {
  std::vector<Vec3> points;
  visit_chords(coedge, legs_between(coedge, from, to, tolerance),
               [&](const CoedgePoint&, const CoedgePoint& stop) { points.push_back(stop.position); });
  if (!points.empty()) points.pop_back();
  if (from > to) std::ranges::reverse(points);
  return points;
}

using PatchSide = std::pair<Index, Side>;

// In the coedge's order. It is empty unless the coedge consists of whole sides of patches that are drawn uncut there.
std::vector<PatchSide> sides_along(const Model& model, const Coedge& coedge) {
  const auto is_corner = [](const Vec2& uv) { return uv == glm::round(uv); };
  std::vector<PatchSide> sides;
  for (int part = 0; part < coedge.part_count(); ++part) {
    const Arc& arc = coedge.arc(part);
    const Index patch = coedge.patch(part);
    const auto* const side = std::ranges::find_if(all_sides, [&](Side s) {
      const int d = index_of(along(s));
      return arc.from == on_side(s, arc.from[d]) && arc.to == on_side(s, arc.to[d]);
    });
    if (side == all_sides.end() || model.adjacency().is_line(patch) ||
        model.adjacency().next_subpatch_of_patch(patch) != no_index)
      return {};
    if (!sides.empty() && sides.back() == PatchSide(patch, *side)) continue;
    if (!is_corner(arc.from) || (part > 0 && !is_corner(coedge.arc(part - 1).to))) return {};
    sides.emplace_back(patch, *side);
  }
  return is_corner(coedge.arc(coedge.part_count() - 1).to) ? sides : std::vector<PatchSide>();
}

// The vertices that the plan has between the coedge's ends, in its order.
std::vector<Vec3> planned_points(const Model& model, const Coedge& coedge, const Clusters& plan) {
  std::vector<Vec3> points;
  for (const auto& [number, side] : sides_along(model, coedge)) {
    const int d = index_of(along(side));
    std::vector<double> places;
    for (const Piece& piece : plan.pieces_of(number)) {
      const Rect rect = piece.rect();
      const int level = piece.outer[index_of(side)];
      if ((is_far(side) ? 1 - rect.max[1 - d] : rect.min[1 - d]) != 0) continue;
      for (int k = 0; k < level; ++k)
        places.push_back(std::lerp(rect.min[d], rect.max[d], (runs_anticlockwise(side) ? k : k + 1.0) / level));
    }
    std::ranges::sort(places);
    if (!runs_anticlockwise(side)) std::ranges::reverse(places);
    const Patch patch = model.patch(number);
    for (const double t : places) points.push_back(evaluate(patch, on_side(side, t)));
  }
  if (!points.empty()) points.erase(points.begin());
  return points;
}

void set_mitres(Polygon& polygon, std::span<const PolygonEdge> sides) {
  constexpr double longest_mitre = 4;  // a sharper spike gets less
  for (const auto& [from, to] : sides) {
    const Vec3 outward =
        unit_or_zero(glm::cross(polygon.corners[to].position - polygon.corners[from].position, polygon.normal));
    for (const Index end : {from, to}) polygon.corners[end].mitre += outward;
  }
  for (Polygon::Corner& corner : polygon.corners)
    corner.mitre = unit_or_zero(corner.mitre) * std::min(2 / glm::length(corner.mitre), longest_mitre);
}

// Where edges cross, some triangles are turned over. Slivers do no harm.
bool is_sound(const Polygon& polygon, double tolerance) {
  return std::ranges::all_of(polygon.triangles, [&](const std::array<Index, 3>& triangle) {
    const Vec3 a = polygon.corners[triangle[1]].position - polygon.corners[triangle[0]].position;
    const Vec3 b = polygon.corners[triangle[2]].position - polygon.corners[triangle[0]].position;
    const double longest = std::max({glm::length(a), glm::length(b), glm::distance(a, b)});
    return glm::dot(glm::cross(a, b), polygon.normal) >= -tolerance * longest;
  });
}

}  // namespace

FlatFaces::FlatFaces(const Model& model)
    : is_flat_(model.object_count(), false), anchors_(model.sewing().corners().size()) {
  const Sewing& sewing = model.sewing();
  const double slack = flat_face_slack * model.tree().bounds().diagonal();
  for (Index face = 0; face < model.object_count(); ++face) {
    if (!lies_on_parallelogram(model, face, slack / 2)) continue;
    const std::vector<Stretch> stretches = stretches_of(sewing, face);
    const auto end_of = [&](const Stretch& s, int end) {
      const Edge& edge = sewing.edges()[s.edge];
      return sewing.coedges()[s.coedge].at((end == 0 ? edge.from : edge.to)[s.own]).position;
    };
    const auto fits = [&](const Stretch& s) {
      const Edge& edge = sewing.edges()[s.edge];
      for (const int end : {0, 1}) {
        std::optional<Vec3>& anchor = anchors_[edge.corners[end]];
        if (!anchor) anchor = end_of(s, end);
        if (glm::distance(*anchor, end_of(s, end)) > slack) return false;
      }
      return edge.gap <= slack || !edge.is_shared() || !is_flat_[sewing.coedges()[edge.coedges[1 - s.own]].object];
    };
    is_flat_[face] = stretches.size() <= most_coedges && std::ranges::all_of(stretches, fits);
    if (is_flat_[face]) faces_.push_back(face);
  }
  double skirts = 0;
  double spared = 0;
  for (const Edge& edge : sewing.edges()) {
    along_sides_.push_back(edge.gap <= slack && can_share_vertices(model, edge));
    if (!edge.is_shared()) continue;
    const Coedge& first = sewing.coedges()[edge.coedges[0]];
    if (holds(first.object) && holds(sewing.coedges()[edge.coedges[1]].object)) continue;
    double steps = 0;
    for (const Leg& leg : legs_between(first, edge.from[0], edge.to[0], 1)) steps += steps_for(first, leg);
    skirts += steps;
    spared += along_sides_.back() ? steps : 0;
  }
  gain_from_fitting_ = spared > least_spared_share * skirts;
}

bool FlatFaces::can_share_vertices(const Model& model, const Edge& edge) const {
  const std::vector<Coedge>& coedges = model.sewing().coedges();
  if (!edge.is_shared() || holds(coedges[edge.coedges[0]].object) == holds(coedges[edge.coedges[1]].object))
    return false;
  const int own = holds(coedges[edge.coedges[0]].object) ? 1 : 0;
  const Coedge& curved = coedges[edge.coedges[own]];
  const auto is_anchored = [&](int end, double t) {
    return (t == 0 || t == curved.end()) &&
           glm::distance(anchors_[edge.corners[end]].value_or(Vec3(infinity)), curved.at(t).position) <=
               same_point_share * model.tree().bounds().diagonal();
  };
  return !model.object(curved.object).hidden && is_anchored(0, edge.from[own]) && is_anchored(1, edge.to[own]) &&
         !sides_along(model, curved).empty();
}

Polygon FlatFaces::polygon_of(const Model& model, Index face, double tolerance, const Clusters* plan) const {
  const Sewing& sewing = model.sewing();
  const Parallelogram plane(model.patch(model.first_patch(face)));
  Polygon polygon{model.first_patch(face), plane.normal};
  std::vector<Vec2> flattened;
  const auto add = [&](const Vec3& position) {
    polygon.corners.push_back({position, plane.uv_of(position)});
    flattened.push_back(plane.flattened(position));
    return static_cast<Index>(flattened.size() - 1);
  };
  std::map<Index, Index> at_corner;
  const auto corner = [&](Index number) {
    const auto [entry, is_new] = at_corner.try_emplace(number, 0);
    if (is_new) entry->second = add(anchors_[number].value_or(Vec3(0)));
    return entry->second;
  };
  std::vector<PolygonEdge> sides;
  for (const Stretch& stretch : stretches_of(sewing, face)) {
    const Edge& edge = sewing.edges()[stretch.edge];
    // Two flat faces both follow the first coedge, so no crack can open between them.
    const int lead = holds(sewing.coedges()[edge.coedges[0]].object) ? 0 : 1;
    std::vector<Index> chain{corner(edge.corners[0])};
    if (plan != nullptr && runs_along_sides(stretch.edge)) {
      std::vector<Vec3> points = planned_points(model, sewing.coedges()[edge.coedges[1 - lead]], *plan);
      if (edge.from[1 - lead] > edge.to[1 - lead]) std::ranges::reverse(points);
      for (const Vec3& p : points) chain.push_back(add(p));
    } else if (!edge.collapsed) {
      for (const Vec3& p :
           inner_points(sewing.coedges()[edge.coedges[lead]], edge.from[lead], edge.to[lead], tolerance))
        chain.push_back(add(p));
    }
    chain.push_back(corner(edge.corners[1]));
    if (!stretch.rises(edge)) std::ranges::reverse(chain);
    for (std::size_t k = 1; k < chain.size(); ++k) {
      if (chain[k - 1] != chain[k]) sides.push_back({chain[k - 1], chain[k]});
    }
  }
  set_mitres(polygon, sides);
  polygon.triangles = triangulate(flattened, std::move(sides));
  return polygon;
}

std::optional<std::vector<Polygon>> FlatFaces::polygons(const Model& model, double tolerance,
                                                        const Clusters* plan) const {
  std::vector<Index> shown;
  std::ranges::copy_if(faces_, std::back_inserter(shown),
                       [&](Index f) { return !model.is_hidden(model.first_patch(f)); });
  std::vector<Polygon> found(shown.size());
  for_each_in_parallel(shown.size(), faces_for_a_thread,
                       [&](std::size_t k) { found[k] = polygon_of(model, shown[k], tolerance, plan); });
  if (!std::ranges::all_of(found, [&](const Polygon& polygon) { return is_sound(polygon, tolerance); }))
    return std::nullopt;
  return found;
}

}  // namespace patchlab
