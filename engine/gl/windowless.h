// The ways to a context that shows no window. Each makes one current and loads OpenGL, or throws std::runtime_error.
// The function that it returns owns the context, and makes it current again.
#pragma once

#include "patchlab/gl/context.h"

namespace patchlab::gl {

// Only where PATCHLAB_EGL is defined. It needs no display.
std::function<void()> egl_context(WindowlessContext::Profile profile);
std::function<void()> hidden_window_context(WindowlessContext::Profile profile);

}  // namespace patchlab::gl
