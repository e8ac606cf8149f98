// Writes patches exactly, as .bpt, BezierView and free-form OBJ.
#include <fmt/format.h>

#include "patchlab/geometry/bounds.h"
#include "patchlab/geometry/error.h"
#include "patchlab/io/writers/writers.h"
#include "patchlab/scene/lowering.h"

namespace patchlab {
namespace {

bool has_equal_weights(const std::vector<ControlPoint>& points) {
  return std::all_of(points.begin(), points.end(), [&](const ControlPoint& p) { return p.weight == points[0].weight; });
}

void append_line(std::string& out, const Vec3& p, std::optional<double> weight = std::nullopt) {
  out += fmt::format("{} {} {}", p.x, p.y, p.z);
  out += weight ? fmt::format(" {}\n", *weight) : "\n";
}

// BezierView knows a colour only by its number.
std::size_t color_number(const std::optional<Color>& color, Warnings& warnings) {
  for (std::size_t number = 0; color && number < 100; ++number) {
    if (palette_color(number) == *color) return number;
  }
  if (color) warn_once(warnings, "colours are left out: the format has only numbered ones");
  return 0;
}

// OBJ does not multiply a point by its weight, so it has no points at infinity.
void halve_until_positive(const Patch& patch, std::vector<Patch>& parts, Warnings& warnings) {
  if (has_positive_weights(patch)) return parts.push_back(patch);
  warn_once(warnings, "shapes with zero or negative weights are split into parts with positive ones");
  const auto [low, high] = split(patch, most_uneven_weights(patch), 0.5);
  halve_until_positive(low, parts, warnings);
  halve_until_positive(high, parts, warnings);
}

class FreeFormWriter {
 public:
  void add_surface(const Net& net) {
    const std::string references = start_element(net.points);
    text +=
        fmt::format("deg {} {}\nsurf 0 1 0 1{}\nparm u 0 1\nparm v 0 1\nend\n", net.degree_u, net.degree_v, references);
  }

  void add_curve(const Spline& chain) {
    const std::string references = start_element(chain.points);
    text += fmt::format("deg {}\ncurv 0 {}{}\nparm u", chain.degree, segment_count(chain), references);
    for (int joint = 0; joint <= segment_count(chain); ++joint) text += fmt::format(" {}", joint);
    text += "\nend\n";
  }

  std::string text = "# Free-form geometry from PatchLab\n";

 private:
  std::string start_element(const std::vector<ControlPoint>& points) {
    const bool rational = !has_equal_weights(points);
    std::string references;
    for (const ControlPoint& p : points) {
      append_line(text += "v ", p.position, rational ? std::optional(p.weight) : std::nullopt);
      references += fmt::format(" {}", ++vertices_);
    }
    text += rational ? "cstype rat bezier\n" : "cstype bezier\n";
    return references;
  }

  std::size_t vertices_ = 0;
};

}  // namespace

std::string write_bpt(const Scene& scene, Warnings& /*warnings*/) {
  std::string out;
  std::size_t count = 0;
  for (Index i = 0; i < scene.objects.size(); ++i) {
    for (const Net& net : nets_of(scene.objects[i].shape)) {
      if (!has_equal_weights(net.points)) {
        throw Error(fmt::format("object {} is rational, and .bpt has no weights: use .bv, .json or free-form OBJ", i));
      }
      ++count;
      out += fmt::format("{} {}\n", net.degree_u, net.degree_v);
      for (const ControlPoint& p : net.points) append_line(out, p.position);
    }
  }
  return out.insert(0, fmt::format("{}\n", count));
}

std::string write_bezierview(const Scene& scene, Warnings& warnings) {
  std::string out;
  Object group;
  for (const Object& object : scene.objects) {
    for (const Net& net : nets_of(object.shape)) {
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

std::string write_freeform_obj(const Scene& scene, Warnings& warnings) {
  FreeFormWriter writer;
  std::string group;
  for (const Object& object : scene.objects) {
    if (std::exchange(group, object.name) != object.name) writer.text += obj_group(object.name, warnings);
    std::vector<Patch> parts;
    if (const auto* spline = std::get_if<Spline>(&object.shape)) {
      for (const Bezier& segment : lower_curve(*spline)) halve_until_positive(as_patch(segment), parts, warnings);
      std::vector<Bezier> chain(parts.size());
      std::transform(parts.begin(), parts.end(), chain.begin(), [](const Patch& part) { return Bezier{part.points}; });
      writer.add_curve(chain_of(chain));
    }
    for (const Net& net : nets_of(object.shape)) {
      parts.clear();
      halve_until_positive(to_patch(net), parts, warnings);
      const bool whole = parts.size() == 1 && net.points[0].weight > 0;
      for (const Patch& part : parts) writer.add_surface(whole ? net : to_net(part));
    }
  }
  return std::move(writer.text);
}

}  // namespace patchlab
