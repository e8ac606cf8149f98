// An assembly document as a scene: its tree as groups, its faces as trimmed NURBS, and its loose edges as curves.
#pragma once

#include "patchlab/cad/document.h"
#include "patchlab/scene/internal_scene.h"

namespace patchlab {

// Warns of each face or curve that is lost or approximated. Throws Error past the limit of patches.
InternalScene scene_of(const CadDocument& document, Reporter& reporter);

}  // namespace patchlab
