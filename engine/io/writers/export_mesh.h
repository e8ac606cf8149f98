// The mesh that a scene is exported as.
#pragma once

#include <map>

#include "patchlab/io/write_internal.h"
#include "patchlab/io/writers/writers.h"

namespace patchlab {

struct ExportedMesh {
  using CopyVisitor = std::function<void(const Mesh& mesh, const InternalScene& part, const Use& use)>;

  // Each mesh where one of `uses` puts it. A mirrored copy is wound so that it still faces out.
  void for_each_copy(const CopyVisitor& visit) const;
  std::size_t triangle_count() const;
  Box bounds() const;

  Model model;                   // the visible surfaces, as they stand in the file
  std::map<Index, Mesh> meshes;  // by part, as `Model::part` counts them, and in its coordinates
  std::vector<Use> uses;         // the model's, after one for its own objects if it has any
  std::vector<Index> numbers;    // that its own objects have in the scene
};

// Each part is meshed once. A `tolerance` of 0 is 1/2000 of the diagonal.
ExportedMesh mesh_for_export(InternalScene scene, double tolerance, const ExportPose& pose, bool has_floats,
                             Warnings& warnings);

// In millimetres if `to_millimetres`, and otherwise in its own unit.
InternalScene posed(InternalScene scene, const ExportPose& pose, bool to_millimetres);

}  // namespace patchlab
