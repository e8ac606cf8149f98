// Writes a scene as STEP: each connected set of surfaces is a part, and a solid if it is closed.
#pragma once

#include <filesystem>

#include "patchlab/cad/reporter.h"
#include "patchlab/model/model.h"

namespace patchlab {

// Returns the file's text. OpenCASCADE writes it to `scratch` first. Throws Error.
std::string step_text(const Model& model, const std::filesystem::path& scratch, Reporter& reporter);

}  // namespace patchlab
