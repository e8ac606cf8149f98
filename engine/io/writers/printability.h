// Says whether an exported mesh will print.
#pragma once

#include "patchlab/io/writers/export_mesh.h"

namespace patchlab {

// glTF is for viewers and not for printers, and takes a number without a unit as metres.
enum class MeshUse : std::uint8_t { printing, gltf };

// `scene` is the one that it was exported from.
Printability printability_of(const ExportedMesh& exported, const InternalScene& scene, MeshUse use);

}  // namespace patchlab
