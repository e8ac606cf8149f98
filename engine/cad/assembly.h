// An assembly document as a scene: its assemblies as groups, and its parts with their uses.
#pragma once

#include "patchlab/cad/document.h"
#include "patchlab/scene/internal_scene.h"

namespace patchlab {

// Warns of each face or curve that is lost or approximated. Throws Error past the limit of patches or uses.
// A file with one use of one part, or with nothing but sheets that are each used once, gives plain objects.
InternalScene scene_of(const CadDocument& document, Reporter& reporter);

}  // namespace patchlab
