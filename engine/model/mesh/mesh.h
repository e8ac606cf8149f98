// A welded triangle mesh within a distance of the true surface, for export.
#pragma once

#include "patchlab/model/model.h"

namespace patchlab {

struct Mesh {
  // A position has more than one normal only on a crease or at a cone's tip.
  struct Vertex {
    Index position;
    Vec3 normal;
  };
  struct Triangle {
    std::array<Index, 3> vertices;  // anticlockwise from outside
    Index object;
  };

  const Vec3& position_of(Index vertex) const { return positions[vertices[vertex].position]; }

  std::vector<Vec3> positions;
  std::vector<Vertex> vertices;
  std::vector<Triangle> triangles;  // in the order of their objects
  bool has_doubled_sheet = false;   // as `Orientation` has it
};

constexpr double most_triangles = 4e7;

// Of the model's own objects. Patches that share an edge, or part of one, share its positions. Throws Error if it would
// take more triangles than that. `rounding` is how far a file will move the positions; those of faces stay distinct
// then.
Mesh tessellate(const Model& model, double tolerance, double rounding = 0);

}  // namespace patchlab
