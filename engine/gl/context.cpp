#include "patchlab/gl/context.h"

#include <glad/gl.h>

#define EGL_NO_X11
#include <EGL/egl.h>
#include <EGL/eglext.h>
#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <stdexcept>

namespace patchlab::gl {
namespace {

constexpr EGLint most_devices = 16;  // more than any one machine has

std::string driver_string(GLenum name) {
  const GLubyte* text = glGetString != nullptr ? glGetString(name) : nullptr;
  return text != nullptr ? reinterpret_cast<const char*>(text) : "unknown";
}

// Graphics cards come first. Mesa's surfaceless platform falls back on software, also where another vendor's driver has
// a card.
std::vector<EGLDisplay> possible_displays() {
  std::vector<EGLDisplay> displays;
  const auto query_devices = reinterpret_cast<PFNEGLQUERYDEVICESEXTPROC>(eglGetProcAddress("eglQueryDevicesEXT"));
  const auto describe = reinterpret_cast<PFNEGLQUERYDEVICESTRINGEXTPROC>(eglGetProcAddress("eglQueryDeviceStringEXT"));
  std::array<EGLDeviceEXT, most_devices> devices{};
  EGLint count = 0;
  if (query_devices != nullptr && describe != nullptr) query_devices(most_devices, devices.data(), &count);
  std::vector<std::string> extensions;
  for (EGLDeviceEXT device : std::span(devices).first(count)) {
    const char* listed = describe(device, EGL_EXTENSIONS);
    extensions.emplace_back(listed != nullptr ? listed : "");
  }
  for (const std::optional<std::size_t>& device : device_order(extensions, std::getenv("LIBGL_ALWAYS_SOFTWARE"))) {
    displays.push_back(device ? eglGetPlatformDisplay(EGL_PLATFORM_DEVICE_EXT, devices.at(*device), nullptr)
                              : eglGetPlatformDisplay(EGL_PLATFORM_SURFACELESS_MESA, EGL_DEFAULT_DISPLAY, nullptr));
  }
  displays.push_back(eglGetDisplay(EGL_DEFAULT_DISPLAY));
  return displays;
}

EGLContext create_context(EGLDisplay display, WindowlessContext::Profile profile) {
  std::array<EGLint, 9> wanted{EGL_CONTEXT_MAJOR_VERSION,
                               4,
                               EGL_CONTEXT_MINOR_VERSION,
                               1,
                               EGL_CONTEXT_OPENGL_PROFILE_MASK,
                               profile == WindowlessContext::Profile::core
                                   ? EGL_CONTEXT_OPENGL_CORE_PROFILE_BIT
                                   : EGL_CONTEXT_OPENGL_COMPATIBILITY_PROFILE_BIT,
                               EGL_CONTEXT_OPENGL_RESET_NOTIFICATION_STRATEGY,
                               EGL_LOSE_CONTEXT_ON_RESET,
                               EGL_NONE};
  EGLContext context = eglCreateContext(display, EGL_NO_CONFIG_KHR, EGL_NO_CONTEXT, wanted.data());
  wanted[wanted.size() - 3] = EGL_NONE;  // not every driver can tell of a reset
  return context != EGL_NO_CONTEXT ? context
                                   : eglCreateContext(display, EGL_NO_CONFIG_KHR, EGL_NO_CONTEXT, wanted.data());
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

WindowlessContext::WindowlessContext(Profile profile) : display_(EGL_NO_DISPLAY) {
  EGLContext context = EGL_NO_CONTEXT;
  for (EGLDisplay display : possible_displays()) {
    if (display == EGL_NO_DISPLAY || eglInitialize(display, nullptr, nullptr) != EGL_TRUE) continue;
    eglBindAPI(EGL_OPENGL_API);
    context = create_context(display, profile);
    if (display_ == EGL_NO_DISPLAY || context != EGL_NO_CONTEXT) display_ = display;
    if (context != EGL_NO_CONTEXT) break;
  }
  if (display_ == EGL_NO_DISPLAY)
    throw std::runtime_error("no EGL driver was found: on Debian, install libegl-mesa0 and libgl1-mesa-dri");
  // Any context will do to learn what the driver has.
  if (context == EGL_NO_CONTEXT) context = eglCreateContext(display_, EGL_NO_CONFIG_KHR, EGL_NO_CONTEXT, nullptr);
  if (context == EGL_NO_CONTEXT) throw std::runtime_error("the EGL driver offers no desktop OpenGL");
  context_.reset(context, [display = display_](void* finished) {
    if (eglGetCurrentContext() == finished) eglMakeCurrent(display, EGL_NO_SURFACE, EGL_NO_SURFACE, EGL_NO_CONTEXT);
    eglDestroyContext(display, finished);
  });
  make_current();
  load_functions(eglGetProcAddress);
}

void WindowlessContext::make_current() const {
  if (eglMakeCurrent(display_, EGL_NO_SURFACE, EGL_NO_SURFACE, context_.get()) != EGL_TRUE) {
    throw std::runtime_error("the EGL driver cannot draw without a window");
  }
}

}  // namespace patchlab::gl
