// Reads a STEP file's surfaces.
#pragma once

#include "patchlab/io/step/surface.h"

namespace patchlab::step {

// What a face's edges say of the part of its surface that it needs.
struct FaceExtent {
  std::vector<Vec3> samples;  // on its edges; none if it has no border
  Box box;
  bool has_seam = false;  // it uses an edge twice, so the file takes the surface to be closed
};

struct FileSurface {
  std::unique_ptr<Surface> surface;
  bool is_reversed = false;  // the file's normal is against du x dv
  // The surface's parameters for one of each of the file's, if they are in proportion.
  std::optional<Vec2> parameter_units;
  std::optional<Rect> trim;  // of a rectangular trimmed surface
};

// Throws Error.
FileSurface read_surface(const Node& surface, const Units& units, const FaceExtent& extent, int depth = 0);

}  // namespace patchlab::step
