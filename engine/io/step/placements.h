// A STEP file's units, and its points, directions and placements in millimetres.
#pragma once

#include "patchlab/geometry/vector.h"
#include "patchlab/io/step/exchange.h"

namespace patchlab::step {

// Those of one representation, since a file may mix them.
struct Units {
  double millimetres = 1;
  double radians = 1;
  double uncertainty = 1e-6;  // in millimetres: points this near count as one
};

// What the context leaves out keeps its default.
Units units_in(const Node& context);
inline Units units_of(const Node& representation) { return units_in(representation.own("REPRESENTATION", 0)[2]); }

// A surface or a curve of a type that this reader does not know, and another may.
class UnknownGeometry : public ParseError {
 public:
  using ParseError::ParseError;
};

// Throws UnknownGeometry for a sound entity, and otherwise as Node::refuse.
[[noreturn]] void refuse_geometry(const Node& node, std::string_view wanted);

// Guards against entities that refer to each other in a circle.
void check_depth(const Node& node, int depth);

// Right-handed, with unit axes.
struct Axes {
  Vec3 origin{0};
  Vec3 x{1, 0, 0};
  Vec3 y{0, 1, 0};
  Vec3 z{0, 0, 1};

  Vec3 local(const Vec3& p) const {
    return {glm::dot(p - origin, x), glm::dot(p - origin, y), glm::dot(p - origin, z)};
  }
};

// `z` is a unit vector. `x` is as near to `reference` as it can be.
Axes axes_about(const Vec3& origin, const Vec3& z, const Vec3& reference);

// All of these throw ParseError.
Vec3 read_coordinates(const Node& list);
Vec3 read_point(const Node& point, const Units& units);
Vec3 read_direction(const Node& direction);  // a unit vector
Vec3 read_vector(const Node& vector, const Units& units);
Axes read_axes(const Node& placement, const Units& units);
// From a placement's own coordinates, or by a transformation operator, which may mirror and scale.
Mat4 read_motion(const Node& item, const Units& units);

}  // namespace patchlab::step
