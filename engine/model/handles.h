// Control points as things on screen: which nets show, and where each point is drawn and grabbed.
#pragma once

#include <compare>

#include "patchlab/model/model.h"

namespace patchlab {

struct PointRef {
  Index object = 0;
  Index point = 0;

  auto operator<=>(const PointRef&) const = default;
};

inline const ControlPoint& point_at(const Model& model, PointRef ref) {
  return model.object(ref.object).shape.points()[ref.point];
}

// The points before and after this one, in the net's rows and columns or along the control polygon.
std::vector<Index> neighbours_of(const Geometry& shape, Index point);

// A point at infinity is an arrow from the middle of its finite neighbours. A finite point is its own anchor.
Vec3 handle_anchor(const Geometry& shape, Index point);

// The point itself, or its arrow's tip.
Vec3 handle_position(const Geometry& shape, Index point);
inline Vec3 handle_position(const Model& model, PointRef ref) {
  return handle_position(model.object(ref.object).shape, ref.point);
}

// These objects and all that they are made from, in order.
std::vector<Index> with_sources(const Model& model, std::span<const Index> objects);
// The same without the live ones, whose points only follow.
std::vector<Index> editable_through(const Model& model, std::span<const Index> objects);

// Every visible object of a small model. Of a large one, and of faces and fitted surfaces, those of `selected`, unless
// they would be a cloud of points. A live surface shows its curves' nets in place of its own.
std::vector<Index> shown_nets(const Model& model, std::span<const Index> selected);

// Whether the part of a net that lies behind surfaces is drawn and can be picked. Of many nets, only the selected ones'
// is: the rest would speckle the model.
bool shows_hidden_points(const Model& model, Index object, std::span<const Index> selected);

}  // namespace patchlab
