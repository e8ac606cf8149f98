// What the commands that draw have in common: opening a model, and a camera from the view's flags.
#pragma once

#include "app/cli/commands.h"

namespace patchlab {

// `output` is the file that the command will write, or empty. `format` receives that of the input.
Model open_model(const InputOptions& input, const ViewOptions& view, const std::string& output,
                 std::string* format = nullptr);

// What to frame in place of the model, and where.
struct Composition {
  std::optional<Camera> direction;  // in place of the scene's camera
  std::vector<Vec3> points;
  std::optional<Rect> room;
};

Camera camera_for(const Model& model, const ViewOptions& options, const Composition& composition = {});

inline View view_from(const Camera& camera, const ViewOptions& options) {
  return {camera, static_cast<double>(options.size[0]), static_cast<double>(options.size[1])};
}

void warn_of_limit(GapLimit limit);

}  // namespace patchlab
