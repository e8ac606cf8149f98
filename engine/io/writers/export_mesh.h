// The mesh that a scene is exported as.
#pragma once

#include "patchlab/io/write_internal.h"
#include "patchlab/io/writers/writers.h"

namespace patchlab {

struct ExportedMesh {
  Model model;  // the visible surfaces, as they stand in the file
  Mesh mesh;
  std::vector<Index> numbers;  // that its objects have in the scene
};

// A `tolerance` of 0 is 1/2000 of the diagonal.
ExportedMesh mesh_for_export(InternalScene scene, double tolerance, const ExportPose& pose, bool has_floats,
                             Warnings& warnings);

// In millimetres if `to_millimetres`, and otherwise in its own unit.
InternalScene posed(InternalScene scene, const ExportPose& pose, bool to_millimetres);

}  // namespace patchlab
