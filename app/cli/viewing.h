// What the commands that draw have in common: opening a model, and a camera from the view's flags.
#pragma once

#include "app/cli/commands.h"

namespace patchlab {

// `output` is the file that the command will write, or empty.
Model open_model(const InputOptions& input, const ViewOptions& view, const std::string& output);

Camera camera_for(const Model& model, const ViewOptions& options);

inline View view_from(const Camera& camera, const ViewOptions& options) {
  return {camera, static_cast<double>(options.size[0]), static_cast<double>(options.size[1])};
}

void warn_of_limit(GapLimit limit);

}  // namespace patchlab
