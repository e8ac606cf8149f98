// How a live surface is made from other objects, which it follows as they are edited.
#pragma once

#include <functional>

#include "patchlab/scene/geometry.h"

namespace patchlab {

// Of one curve.
struct Extrusion {
  Vec3 offset{0};

  bool operator==(const Extrusion&) const = default;
};

// Through two or more curves, in their order.
struct Loft {
  bool operator==(const Loft&) const = default;
};

// Around one curve.
struct Pipe {
  double radius = 1;
  bool caps = true;

  bool operator==(const Pipe&) const = default;
};

// Of a profile along a path. The profile's `origin` runs along the path, with its `x` and `y` across it.
struct Sweep {
  Vec3 origin{0};
  Vec3 x{1, 0, 0};
  Vec3 y{0, 1, 0};
  Vec3 up{0, 0, 1};  // where `y` points at the path's start, as nearly as it can

  bool operator==(const Sweep&) const = default;
};

// Within one side of each of its surfaces, which may repeat. Straight lines close what they leave open.
struct Cap {
  std::vector<Side> sides;

  bool operator==(const Cap&) const = default;
};

struct Recipe {
  std::vector<Index> from;  // objects that come before it
  std::variant<Extrusion, Loft, Pipe, Sweep, Cap> how;

  bool operator==(const Recipe&) const = default;
};

// In the order of Recipe::how.
inline constexpr std::array<std::string_view, 5> recipe_names{"extrusion", "loft", "pipe", "sweep", "cap"};

struct Made {
  Nurbs surface;
  std::string flaw;  // what the user would not want of it, to follow its name in a sentence
};

using GeometryOf = std::function<Geometry(Index object)>;

// Throws Error if those objects do not suit the recipe, or give no surface.
Made make(const Recipe& recipe, const GeometryOf& geometry_of);

// For its objects under this affine map.
Recipe transformed(Recipe recipe, const Mat4& matrix);

// A whole side of a surface.
std::vector<Bezier> side_of(const Geometry& surface, Side side);

}  // namespace patchlab
