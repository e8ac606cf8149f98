#include "patchlab/gl/context.h"

#include <glad/gl.h>

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <stdexcept>

#include "patchlab/gl/windowless.h"

namespace patchlab::gl {
namespace {

std::string driver_string(GLenum name) {
  const GLubyte* text = glGetString != nullptr ? glGetString(name) : nullptr;
  return text != nullptr ? reinterpret_cast<const char*>(text) : "unknown";
}

}  // namespace

void load_functions(Function (*find)(const char*)) {
  gladLoadGL(find);
  if (GLAD_GL_VERSION_4_1 != 0) return;
  throw std::runtime_error(
      fmt::format("PatchLab needs OpenGL 4.1 for its tessellation shaders, but this driver has OpenGL {} on {}",
                  driver_string(GL_VERSION), renderer_name()));
}

std::string renderer_name() { return driver_string(GL_RENDERER); }

void check_errors(const char* doing) {
  constexpr GLenum context_lost = 0x0507;  // named only from OpenGL 4.5 on
  constexpr int most_flags = 16;           // a driver may keep several, and a lost context never runs out of them
  const GLenum error = glGetError();
  for (int k = 0; k < most_flags && error != GL_NO_ERROR && glGetError() != GL_NO_ERROR; ++k) continue;
  if (error == context_lost || (GLAD_GL_ARB_robustness != 0 && glGetGraphicsResetStatusARB() != GL_NO_ERROR))
    throw ContextLost();
  if (error == GL_OUT_OF_MEMORY)
    throw std::runtime_error(fmt::format("the graphics driver ran out of memory while {}", doing));
  if (error != GL_NO_ERROR)
    throw std::runtime_error(fmt::format("OpenGL error {:#06x} while {} on {}", error, doing, renderer_name()));
}

std::vector<std::optional<std::size_t>> device_order(std::span<const std::string> extensions,
                                                     const char* always_software) {
  const std::string_view setting = always_software != nullptr ? always_software : "";
  const bool wants_software = !setting.empty() && setting != "0" && setting != "false";
  std::vector<std::optional<std::size_t>> order{std::nullopt};
  for (std::size_t device = 0; device < extensions.size(); ++device) {
    const bool is_software = extensions[device].find("EGL_MESA_device_software") != std::string::npos;
    order.insert(is_software || wants_software ? order.end() : std::find(order.begin(), order.end(), std::nullopt),
                 device);
  }
  return order;
}

WindowlessContext::WindowlessContext(Profile profile) {
#ifdef PATCHLAB_EGL
  try {
    make_current_ = egl_context(profile);
  } catch (const std::runtime_error& without_egl) {
    try {
      make_current_ = hidden_window_context(profile);
    } catch (const std::runtime_error&) {
      throw std::runtime_error(without_egl.what());  // which says what to install
    }
  }
#else
  make_current_ = hidden_window_context(profile);
#endif
}

}  // namespace patchlab::gl
