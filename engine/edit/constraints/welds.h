// Which control points are one point, and which nets meet edge to edge.
#pragma once

#include <unordered_map>

#include "patchlab/model/handles.h"

namespace patchlab {

// One side of a plain patch. `flipped` says that it runs against the edge that it was found from.
struct NetEdge {
  Index object;
  Side side;
  bool flipped = false;
};

// The other nets' edges that are the same curve from end to end.
std::vector<NetEdge> edges_across(const Model& model, Index object, Side side);

// Groups points that coincide within the model's weld tolerance, as they are asked for. Nets weld to nets, and
// curves and profiles to each other.
class Welds {
 public:
  // When not `enabled`, every point is a group of its own.
  Welds(const Model& model, bool enabled) : model_(model), enabled_(enabled) {}

  // Groups are numbered from 0 in the order that they are first met.
  Index group_of(PointRef point);
  const std::vector<PointRef>& members(Index group) const { return groups_[group]; }

  // The finite points at a place, of the same family as `like`.
  std::vector<PointRef> points_at(const Vec3& place, PointRef like);

 private:
  std::vector<PointRef> coincident_with(PointRef point);
  // `pulled` holds the patches of a point at that place, if there is one.
  std::vector<PointRef> points_among(std::span<const Index> objects, const Vec3& place, const Box& pulled = {});
  std::vector<Index> points_near(Index object, const Box& box) const;
  std::vector<Index> nets_near(const Box& box) const;

  const Model& model_;
  bool enabled_;
  std::vector<std::vector<PointRef>> groups_;
  std::unordered_map<std::uint64_t, Index> group_numbers_;
  std::optional<std::vector<Index>> splines_;
  std::optional<std::vector<Index>> nurbs_;        // surfaces
  std::pair<Box, std::vector<Index>> neighbours_;  // within the box last asked about

  // A large net is searched point by point at first. A tree repays its making only once many points move.
  struct Search {
    int times = 0;
    BoxTree tree;
  };
  std::unordered_map<Index, Search> searches_;
};

}  // namespace patchlab
