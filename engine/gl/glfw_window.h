// Makes a GLFW window with the context that PatchLab needs.
#pragma once

#include <array>
#include <memory>

#include "patchlab/gl/context.h"

struct GLFWwindow;

namespace patchlab::gl {

// Starts GLFW, if no window has. It stops once the last of these, and the last window, is gone. Throws
// std::runtime_error without a display.
std::shared_ptr<void> use_glfw();

// With whatever other hints are set. It makes the context current, and loads OpenGL. Throws std::runtime_error.
std::shared_ptr<GLFWwindow> open_window(std::array<int, 2> size,
                                        WindowlessContext::Profile profile = WindowlessContext::Profile::core);

}  // namespace patchlab::gl
