#include "stl.h"

#include <array>
#include <cstring>
#include <map>

#include "patchlab/io/files.h"

namespace patchlab {

Stl read_stl(const std::string& path) {
  constexpr std::size_t header = 84;
  constexpr std::size_t record = 50;
  const std::string bytes = read_bytes(path);
  Stl stl;
  std::map<std::array<float, 3>, std::size_t> numbers;
  std::map<std::pair<std::size_t, std::size_t>, int> edges;
  for (std::size_t at = header; at + record <= bytes.size(); at += record) {
    std::array<std::array<float, 3>, 4> vectors{};  // the normal comes first
    std::memcpy(vectors.data(), &bytes[at], sizeof vectors);
    std::array<std::size_t, 3> v{};
    for (std::size_t k = 0; k < 3; ++k) {
      const std::array<float, 3>& p = vectors.at(k + 1);
      v.at(k) = numbers.emplace(p, numbers.size()).first->second;
      if (v.at(k) == stl.corners.size()) stl.corners.emplace_back(p[0], p[1], p[2]);
    }
    ++stl.triangles;
    stl.degenerate += v[0] == v[1] || v[1] == v[2] || v[2] == v[0] ? 1 : 0;
    for (std::size_t k = 0; k < 3; ++k) ++edges[{v.at(k), v.at((k + 1) % 3)}];
    stl.area +=
        glm::length(glm::cross(stl.corners[v[1]] - stl.corners[v[0]], stl.corners[v[2]] - stl.corners[v[0]])) / 2;
    stl.volume += glm::dot(stl.corners[v[0]], glm::cross(stl.corners[v[1]], stl.corners[v[2]])) / 6;
  }
  for (const auto& [ends, count] : edges)
    stl.unsound_edges += count != 1 || !edges.contains({ends.second, ends.first}) ? 1 : 0;
  return stl;
}

}  // namespace patchlab
