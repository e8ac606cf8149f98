// Writes patches exactly, as .bpt and BezierView.
#include <fmt/format.h>

#include "patchlab/geometry/error.h"
#include "patchlab/io/writers/writers.h"
#include "patchlab/scene/lowering.h"

namespace patchlab {
namespace {

std::vector<Net> nets_in(const Geometry& geometry) {
  std::vector<Net> nets;
  for (const Shape& shape : geometry.shapes()) {
    for (Net& net : nets_of(shape)) nets.push_back(std::move(net));
  }
  return nets;
}

// BezierView knows a colour only by its number.
std::size_t color_number(const std::optional<Color>& color, Warnings& warnings) {
  for (std::size_t number = 0; color && number < 100; ++number) {
    if (palette_color(number) == *color) return number;
  }
  if (color) warn_once(warnings, "colours are left out: the format has only numbered ones");
  return 0;
}

}  // namespace

std::string write_bpt(const InternalScene& scene, Warnings& /*warnings*/) {
  std::string out;
  std::size_t count = 0;
  std::size_t number = 0;  // as the command line counts
  for (const Item& object : scene.objects) {
    for (const Shape& shape : object.shape.shapes()) {
      for (const Net& net : nets_in(shape)) {
        if (!has_equal_weights(net.points))
          throw Error(
              fmt::format("object {} is rational, and .bpt has no weights: use .bv, .json or free-form OBJ", number));
        ++count;
        out += fmt::format("{} {}\n", net.degree_u, net.degree_v);
        for (const ControlPoint& p : net.points) append_line(out, p.position);
      }
      ++number;
    }
  }
  return out.insert(0, fmt::format("{}\n", count));
}

std::string write_bezierview(const InternalScene& scene, Warnings& warnings) {
  std::string out;
  Object group;
  for (const Item& object : scene.objects) {
    for (const Net& net : nets_in(object.shape)) {
      if (object.name != group.name || object.color != group.color) {
        group = {{}, object.name, object.color};
        out += fmt::format("group {} {}\n", color_number(object.color, warnings),
                           object.name.empty() ? "unnamed" : plain_name(object.name, " #\\\",;", warnings));
      }
      const bool rational = !has_equal_weights(net.points);
      out += fmt::format("{}\n{} {}\n", rational ? 8 : 5, net.degree_u, net.degree_v);
      for (const ControlPoint& p : transposed(net).points) {
        append_line(out, rational ? Vec3(homogeneous(p)) : p.position,
                    rational ? std::optional(p.weight) : std::nullopt);
      }
    }
  }
  return out;
}

}  // namespace patchlab
