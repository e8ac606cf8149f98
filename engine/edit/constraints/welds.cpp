#include "patchlab/edit/constraints/welds.h"

namespace patchlab {
namespace {

// Going through this many points takes some microseconds. Of more, a drag asks only those of the patches near it.
constexpr std::size_t most_points_scanned = 4096;

const Net* net_of(const Model& model, Index object) { return model.object(object).shape.as<Net>(); }

std::uint64_t key_of(PointRef point) { return std::uint64_t{point.object} << 32 | point.point; }

// The entry in the edge table for this whole side. A patch that was cut for a T-junction has one only on two sides.
std::optional<Index> whole_edge(const PatchAdjacency& adjacency, Index patch, Side side) {
  for (Index subpatch = patch; subpatch != no_index; subpatch = adjacency.next_subpatch_of_patch(subpatch)) {
    const Rect rect = adjacency.rect(subpatch);
    if (rect.at(on_side(side, 0)) == on_side(side, 0) && rect.at(on_side(side, 1)) == on_side(side, 1)) {
      return PatchAdjacency::edge_id(subpatch, side);
    }
  }
  return std::nullopt;
}

// Parallel rows of a cylinder hold equal directions that are not one point, so directions weld only along a seam.
std::vector<PointRef> directions_on_seam(const Model& model, PointRef point) {
  std::vector<PointRef> found{point};
  const Net* net = net_of(model, point.object);
  for (const Side side : all_sides) {
    const int degree = net != nullptr ? net->degree(along(side)) : -1;
    for (int k = 0; k <= degree; ++k) {
      if (net->side_index(side, k) != static_cast<int>(point.point)) continue;
      for (const NetEdge& edge : edges_across(model, point.object, side)) {
        const Net& across = *net_of(model, edge.object);
        if (across.degree(along(edge.side)) != degree) continue;
        found.push_back({edge.object, static_cast<Index>(across.side_index(edge.side, edge.flipped ? degree - k : k))});
      }
    }
  }
  return found;
}

}  // namespace

std::vector<NetEdge> edges_across(const Model& model, Index object, Side side) {
  const PatchAdjacency& adjacency = model.adjacency();
  const Index patch = model.first_patch(object);
  const std::optional<Index> own = whole_edge(adjacency, patch, side);
  std::vector<NetEdge> found;
  if (!own) return found;
  for (const Index id : adjacency.edges().partners(*own)) {
    const Index other_patch = adjacency.patch_of(PatchAdjacency::subpatch_of(id));
    const Index other_object = model.object_of(other_patch);
    if (net_of(model, other_object) == nullptr || whole_edge(adjacency, other_patch, PatchAdjacency::side_of(id)) != id)
      continue;
    found.push_back(
        {other_object, PatchAdjacency::side_of(id), adjacency.edges()[id].flipped != adjacency.edges()[*own].flipped});
  }
  return found;
}

std::vector<Index> Welds::nets_near(const Box& box) const {
  const Box reach = box.grown(model_.weld_tolerance());
  std::vector<Index> nets;
  model_.tree().search([&](const Box& other) { return other.overlaps(reach); },
                       [&](Index patch) {
                         if (model_.object(model_.object_of(patch)).shape.has_net())
                           nets.push_back(model_.object_of(patch));
                       });
  std::sort(nets.begin(), nets.end());
  nets.erase(std::unique(nets.begin(), nets.end()), nets.end());
  return nets;
}

std::vector<Index> Welds::points_near(Index object, const Box& box) const {
  const Box reach = box.grown(model_.weld_tolerance());
  std::vector<Index> patches;
  model_.tree().search([&](const Box& other) { return other.overlaps(reach); },
                       [&](Index patch) {
                         if (model_.object_of(patch) == object) patches.push_back(patch - model_.first_patch(object));
                       });
  return model_.object(object).shape.points_pulling(patches);
}

std::vector<PointRef> Welds::points_among(std::span<const Index> objects, const Vec3& place, const Box& pulled) {
  constexpr std::size_t large_net = 200;
  constexpr int searches_before_tree = 32;
  const Box reach = Box{place, place}.grown(model_.weld_tolerance());
  std::vector<PointRef> found;
  for (const Index object : objects) {
    const std::vector<ControlPoint>& points = model_.object(object).shape.points();
    const auto consider = [&](Index i) {
      if (reach.contains(points[i].position) && !points[i].at_infinity()) found.push_back({object, i});
    };
    Search* search = points.size() > large_net ? &searches_[object] : nullptr;
    if (search == nullptr || ++search->times < searches_before_tree) {
      if (points.size() > most_points_scanned && !pulled.empty()) {
        std::ranges::for_each(points_near(object, pulled), consider);
      } else {
        for (Index i = 0; i < points.size(); ++i) consider(i);
      }
      continue;
    }
    if (search->times == searches_before_tree) {
      std::vector<Box> boxes(points.size());
      for (Index i = 0; i < points.size(); ++i) boxes[i].add(points[i].position);
      search->tree = BoxTree(std::move(boxes));
    }
    search->tree.search([&](const Box& box) { return box.overlaps(reach); }, consider);
  }
  return found;
}

std::vector<PointRef> Welds::points_at(const Vec3& place, PointRef like) {
  if (model_.object(like.object).shape.has_net()) {
    std::vector<Index> nets = nets_near({place, place});
    // A NURBS's points lie outside the boxes of its spans.
    if (!nurbs_) {
      nurbs_.emplace();
      for (Index i = 0; i < model_.object_count(); ++i) {
        if (const auto* nurbs = model_.object(i).shape.as<Nurbs>(); nurbs != nullptr && !nurbs->is_curve())
          nurbs_->push_back(i);
      }
    }
    std::erase_if(nets, [&](Index i) { return std::binary_search(nurbs_->begin(), nurbs_->end(), i); });
    nets.insert(nets.end(), nurbs_->begin(), nurbs_->end());
    return points_among(nets, place);
  }
  if (!splines_) {
    splines_.emplace();
    for (Index i = 0; i < model_.object_count(); ++i) {
      if (!model_.object(i).shape.has_net()) splines_->push_back(i);
    }
  }
  return points_among(*splines_, place);
}

std::vector<PointRef> Welds::coincident_with(PointRef point) {
  const ControlPoint& p = point_at(model_, point);
  if (!enabled_) return {point};
  if (p.at_infinity()) return directions_on_seam(model_, point);
  const Geometry& shape = model_.object(point.object).shape;
  if (!shape.has_net()) return points_at(p.position, point);
  // By the patches that it pulls, not by the point: their boxes need not hold it.
  Box box;
  for (const Index k : shape.patches_pulled_by(point.point))
    box.add(model_.tree().box(model_.first_patch(point.object) + k));
  if (box.empty()) return points_at(p.position, point);  // it pulls only spans outside the range
  if (box.min != neighbours_.first.min || box.max != neighbours_.first.max) neighbours_ = {box, nets_near(box)};
  return points_among(neighbours_.second, p.position, box);
}

Index Welds::group_of(PointRef point) {
  const auto number = static_cast<Index>(groups_.size());
  if (const auto [known, is_new] = group_numbers_.emplace(key_of(point), number); !is_new) return known->second;
  std::vector<PointRef> group{point};
  for (const PointRef other : coincident_with(point)) {
    if (group_numbers_.emplace(key_of(other), number).second) group.push_back(other);
  }
  groups_.push_back(std::move(group));
  return number;
}

}  // namespace patchlab
