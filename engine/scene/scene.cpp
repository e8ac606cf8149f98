#include "patchlab/scene/scene.h"

namespace patchlab {
namespace {

template <class AnyShape>
auto* find_spline(AnyShape& shape) {
  auto* revolution = std::get_if<Revolution>(&shape);
  return revolution != nullptr ? &revolution->profile : std::get_if<Spline>(&shape);
}

template <class AnyShape>
auto& find_points(AnyShape& shape) {
  auto* spline = find_spline(shape);
  return spline != nullptr ? spline->points : std::get<Net>(shape).points;
}

}  // namespace

Spline* spline_of(Shape& shape) { return find_spline(shape); }
const Spline* spline_of(const Shape& shape) { return find_spline(shape); }
std::vector<ControlPoint>& control_points(Shape& shape) { return find_points(shape); }
const std::vector<ControlPoint>& control_points(const Shape& shape) { return find_points(shape); }

const char* type_name(const Shape& shape) {
  constexpr std::array names{"patch", "curve", "revolution"};
  return names.at(shape.index());
}

std::string display_name(const Scene& scene, Index object) {
  const Object& named = scene.objects[object];
  return named.name.empty() ? std::string(type_name(named.shape)) + " " + std::to_string(object) : named.name;
}

Color palette_color(std::size_t number) {
  // Hues a golden angle apart never repeat, and neighbours in the order differ most.
  const double hue = 2 * pi * std::fmod(0.08 + 0.381966 * static_cast<double>(number), 1.0);
  const auto channel = [&](int third) {
    return static_cast<std::uint8_t>(165 + 75 * std::cos(hue - third * 2 * pi / 3));
  };
  return {channel(0), channel(1), channel(2)};
}

}  // namespace patchlab
