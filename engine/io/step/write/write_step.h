// Writes a scene as a STEP file of AP214.
#pragma once

#include "patchlab/scene/internal_scene.h"

namespace patchlab::step {

// The scene's lengths are taken as millimetres. Throws Error for a shape that STEP cannot hold.
std::string write_step(const InternalScene& scene, std::vector<std::string>& warnings);

}  // namespace patchlab::step
