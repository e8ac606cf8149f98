// What is edited and saved: objects with their control points as the user gave them.
#pragma once

#include <memory>
#include <optional>
#include <string>
#include <variant>

#include "patchlab/geometry/revolution.h"
#include "patchlab/geometry/spline.h"
#include "patchlab/scene/camera.h"

namespace patchlab {

// Counts objects, groups and patches.
using Index = std::uint32_t;
constexpr Index no_index = ~Index{0};

using Net = Grid<ControlPoint>;

struct Revolution {
  Spline profile;
  Axis axis;
  double degrees = 360;
  double thickness = 0;     // of a wall on the side towards the axis or, if negative, the other
  bool round_lips = false;  // where the wall ends; otherwise they are flat
  bool solid_stem = false;  // the wall closes above a stem, and leaves it and the foot solid

  bool operator==(const Revolution&) const = default;
};

using Shape = std::variant<Net, Spline, Revolution>;

// sRGB.
struct Color {
  std::uint8_t red = 0;
  std::uint8_t green = 0;
  std::uint8_t blue = 0;

  bool operator==(const Color&) const = default;
};

constexpr Color default_surface_color{206, 186, 160};
constexpr Color default_curve_color{255, 196, 87};

struct Object {
  Shape shape;
  std::string name;  // UTF-8; may be empty
  std::optional<Color> color;
  bool hidden = false;
  Index group = no_index;  // in Scene::groups; any number that is no group's means none

  // Leaves out the group, which says where an object is listed and not what it is.
  bool operator==(const Object& other) const {
    return shape == other.shape && name == other.name && color == other.color && hidden == other.hidden;
  }
};

struct Nurbs;
struct Recipe;

struct Group {
  std::string name;
  Index parent = no_index;
  // What its objects are derived from, if anything. It is saved in their place for as long as they are unchanged, in
  // order, and alike in name, colour and hiding. Otherwise they are saved, and it is dropped.
  std::shared_ptr<const Nurbs> source;
  // How that source was made from earlier objects, if it was. It is saved for as long as they still give the source.
  std::shared_ptr<const Recipe> recipe;

  bool operator==(const Group&) const = default;
};

enum class Unit : std::uint8_t { none, millimetre, centimetre, metre, inch };

struct Scene {
  std::vector<Object> objects;
  std::optional<UpAxis> up;  // guessed from the shape when the file does not say
  std::optional<Camera> camera;
  std::vector<Group> groups;
  Unit unit = Unit::none;

  // Leaves out the groups, as an object's does, and the unit.
  bool operator==(const Scene& other) const {
    return objects == other.objects && up == other.up && camera == other.camera;
  }
};

// The curve itself, or a revolution's profile; null for a patch.
Spline* spline_of(Shape& shape);
const Spline* spline_of(const Shape& shape);

std::vector<ControlPoint>& control_points(Shape& shape);
const std::vector<ControlPoint>& control_points(const Shape& shape);

// "patch", "curve" or "revolution".
const char* type_name(const Shape& shape);

// The object's name or, lacking one, its type and number.
std::string display_name(const Scene& scene, Index object);

// Colours that are easy to tell apart, for numbered groups and patches.
Color palette_color(std::size_t number);

}  // namespace patchlab
