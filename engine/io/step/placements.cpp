#include "patchlab/io/step/placements.h"

#include <fmt/format.h>

#include "patchlab/io/text.h"

namespace patchlab::step {
namespace {

// Real files nest their geometry three or four deep.
constexpr int most_nesting = 16;

double prefix_factor(std::string_view prefix) {
  constexpr std::array<std::pair<std::string_view, double>, 16> prefixes{{{"EXA", 1e18},
                                                                          {"PETA", 1e15},
                                                                          {"TERA", 1e12},
                                                                          {"GIGA", 1e9},
                                                                          {"MEGA", 1e6},
                                                                          {"KILO", 1e3},
                                                                          {"HECTO", 1e2},
                                                                          {"DECA", 10},
                                                                          {"DECI", 0.1},
                                                                          {"CENTI", 1e-2},
                                                                          {"MILLI", 1e-3},
                                                                          {"MICRO", 1e-6},
                                                                          {"NANO", 1e-9},
                                                                          {"PICO", 1e-12},
                                                                          {"FEMTO", 1e-15},
                                                                          {"ATTO", 1e-18}}};
  const auto found = std::ranges::find(prefixes, prefix, &std::pair<std::string_view, double>::first);
  return found != prefixes.end() ? found->second : 1;
}

struct Quantity {
  enum class Kind : std::uint8_t { other, length, angle };

  Kind kind = Kind::other;
  double size = 1;  // in millimetres or radians
};

Quantity read_unit(const Node& unit, int depth);

Quantity read_measure(const Node& measure, int depth) {
  const Node values = measure.own("MEASURE_WITH_UNIT", 0);
  if (!values[0].is_number() || depth > most_nesting) return {};
  Quantity quantity = read_unit(values[1], depth + 1);
  quantity.size *= values[0].number();
  constexpr double most_size = 1e30;
  return quantity.size > 1 / most_size && quantity.size < most_size ? quantity : Quantity{};
}

Quantity read_unit(const Node& unit, int depth) {
  constexpr double millimetres_in_a_metre = 1000;
  if (unit.is("SI_UNIT")) {
    const Node values = unit.own("SI_UNIT", 1);
    const double factor = prefix_factor(values[0].enumeration());
    if (values[1].enumeration() == "METRE") return {Quantity::Kind::length, millimetres_in_a_metre * factor};
    return values[1].enumeration() == "RADIAN" ? Quantity{Quantity::Kind::angle, factor} : Quantity{};
  }
  // Files round the degree, some to only three digits.
  const Node values = unit.own("CONVERSION_BASED_UNIT", 1);
  if (lower_case(values[0].raw_text()).starts_with("deg")) return {Quantity::Kind::angle, to_radians(1)};
  return read_measure(values[1], depth);
}

Vec3 direction_or(const Node& direction, const Vec3& otherwise) {
  const Vec3 given =
      direction.is("DIRECTION") ? unit_or_zero(read_coordinates(direction.own("DIRECTION", 1)[0])) : Vec3(0);
  if (given == Vec3(0) && direction.is_entity() && !direction.is("DIRECTION")) direction.refuse("a direction");
  return given != Vec3(0) ? given : otherwise;
}

}  // namespace

Units units_in(const Node& context) {
  Units units;
  for (const Node& unit : context.own("GLOBAL_UNIT_ASSIGNED_CONTEXT", 2)[0].items()) {
    const auto [kind, size] = read_unit(unit, 0);
    if (kind == Quantity::Kind::length) units.millimetres = size;
    if (kind == Quantity::Kind::angle) units.radians = size;
  }
  for (const Node& measure : context.own("GLOBAL_UNCERTAINTY_ASSIGNED_CONTEXT", 2)[0].items()) {
    if (const auto [kind, size] = read_measure(measure, 0); kind == Quantity::Kind::length) units.uncertainty = size;
  }
  return units;
}

void refuse_geometry(const Node& node, std::string_view wanted) {
  if (!node || !node.is_entity() || node.types().empty()) node.refuse(wanted);
  throw UnknownGeometry(node.entity()->offset, fmt::format("{} is {} of a kind that PatchLab does not know, {}",
                                                           node.label(), wanted, quoted_word(node.types().back())));
}

void check_depth(const Node& node, int depth) {
  if (depth > most_nesting) node.fail(node.label() + " is defined by itself, or nested past the limit of 16 levels");
}

Axes axes_about(const Vec3& origin, const Vec3& z, const Vec3& reference) {
  constexpr double parallel = 1e-9;
  // The standard's choices for a reference that is left out, which serve for a useless one too.
  Vec3 y(0);
  for (const Vec3& towards : {reference, Vec3(1, 0, 0), Vec3(0, 1, 0)}) {
    if (max_norm(y) <= parallel) y = glm::cross(z, towards);
  }
  y = glm::normalize(y);
  return {origin, glm::cross(y, z), y, z};
}

Vec3 read_coordinates(const Node& list) {
  return {list[0].number(), list[1].number(), list.size() > 2 ? list[2].number() : 0};
}

Vec3 read_point(const Node& point, const Units& units) {
  if (!point.is("CARTESIAN_POINT")) refuse_geometry(point, "a point");
  return units.millimetres * read_coordinates(point.own("CARTESIAN_POINT", 1)[0]);
}

Vec3 read_direction(const Node& direction) {
  const Vec3 unit = direction_or(direction, Vec3(0));
  if (unit == Vec3(0)) direction.refuse("a direction");
  return unit;
}

Vec3 read_vector(const Node& vector, const Units& units) {
  if (!vector.is("VECTOR")) vector.refuse("a vector");
  const double length = vector[2].number();
  return (length != 0 ? length : 1) * units.millimetres * read_direction(vector[1]);
}

Axes read_axes(const Node& placement, const Units& units) {
  if (!placement.is_any({"AXIS2_PLACEMENT_3D", "AXIS1_PLACEMENT", "AXIS2_PLACEMENT_2D"}))
    placement.refuse("a placement");
  const Axes plain;
  const Vec3 origin = read_point(placement[1], units);
  if (placement.is("AXIS2_PLACEMENT_2D")) return axes_about(origin, plain.z, direction_or(placement[2], plain.x));
  return axes_about(origin, direction_or(placement[2], plain.z), direction_or(placement[3], plain.x));
}

Mat4 read_motion(const Node& item, const Units& units) {
  const auto matrix = [](const Axes& a, double scale) {
    return Mat4(Vec4(scale * a.x, 0), Vec4(scale * a.y, 0), Vec4(scale * a.z, 0), Vec4(a.origin, 1));
  };
  if (!item.is("CARTESIAN_TRANSFORMATION_OPERATOR_3D")) return matrix(read_axes(item, units), 1);
  // Programs differ in how many of its three names they write.
  constexpr std::size_t own_values = 5;
  const std::size_t names = std::max(item.size(), own_values) - own_values;
  const Node values = item.own("CARTESIAN_TRANSFORMATION_OPERATOR", names);
  const Node third_axis = item.own("CARTESIAN_TRANSFORMATION_OPERATOR_3D", names + own_values - 1)[0];
  const Axes plain;
  Axes axes =
      axes_about(read_point(values[2], units), direction_or(third_axis, plain.z), direction_or(values[0], plain.x));
  if (glm::dot(direction_or(values[1], axes.y), axes.y) < 0) axes.y = -axes.y;
  return matrix(axes, values[3] ? values[3].number() : 1);
}

}  // namespace patchlab::step
