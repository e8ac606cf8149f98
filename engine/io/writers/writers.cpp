#include "patchlab/io/writers/writers.h"

#include <fmt/format.h>

namespace patchlab {

void warn_once(Warnings& warnings, std::string_view warning) {
  if (std::find(warnings.begin(), warnings.end(), warning) == warnings.end()) warnings.emplace_back(warning);
}

std::string plain_name(std::string name, std::string_view unsafe, Warnings& warnings) {
  for (char& c : name) {
    if (static_cast<unsigned char>(c) >= ' ' && unsafe.find(c) == std::string_view::npos) continue;
    c = '_';
    warn_once(warnings, "characters that the format cannot hold in a name are written as underscores");
  }
  return name;
}

std::string obj_group(const std::string& name, Warnings& warnings) {
  return name.empty() ? "g\n" : "g " + plain_name(name, "#\\\"", warnings) + "\n";
}

bool has_equal_weights(const std::vector<ControlPoint>& points) {
  return std::all_of(points.begin(), points.end(), [&](const ControlPoint& p) { return p.weight == points[0].weight; });
}

void append_line(std::string& out, const Vec3& p, std::optional<double> weight) {
  out += fmt::format("{} {} {}", p.x, p.y, p.z);
  out += weight ? fmt::format(" {}\n", *weight) : "\n";
}

}  // namespace patchlab
