// A binary STL file as a slicer sees it: triangles that meet only where their corners have the same numbers.
#pragma once

#include <string>
#include <vector>

#include "patchlab/geometry/vector.h"

namespace patchlab {

struct Stl {
  std::vector<Vec3> corners;  // each once
  std::size_t triangles = 0;
  std::size_t degenerate = 0;     // triangles with a repeated corner
  std::size_t unsound_edges = 0;  // that are not used exactly once each way
  double area = 0;
  double volume = 0;
};

Stl read_stl(const std::string& path);

}  // namespace patchlab
