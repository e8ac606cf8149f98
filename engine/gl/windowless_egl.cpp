#ifdef PATCHLAB_EGL

#define EGL_NO_X11
#include <EGL/egl.h>
#include <EGL/eglext.h>

#include <array>
#include <cstdlib>
#include <memory>

#include "patchlab/gl/windowless.h"

namespace patchlab::gl {
namespace {

constexpr EGLint most_devices = 16;  // more than any one machine has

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

std::function<void()> egl_context(WindowlessContext::Profile profile) {
  EGLDisplay chosen = EGL_NO_DISPLAY;
  EGLContext context = EGL_NO_CONTEXT;
  for (EGLDisplay display : possible_displays()) {
    if (display == EGL_NO_DISPLAY || eglInitialize(display, nullptr, nullptr) != EGL_TRUE) continue;
    eglBindAPI(EGL_OPENGL_API);
    context = create_context(display, profile);
    if (chosen == EGL_NO_DISPLAY || context != EGL_NO_CONTEXT) chosen = display;
    if (context != EGL_NO_CONTEXT) break;
  }
  if (chosen == EGL_NO_DISPLAY)
    throw std::runtime_error("no EGL driver was found: on Debian, install libegl-mesa0 and libgl1-mesa-dri");
  // Any context will do to learn what the driver has.
  if (context == EGL_NO_CONTEXT) context = eglCreateContext(chosen, EGL_NO_CONFIG_KHR, EGL_NO_CONTEXT, nullptr);
  if (context == EGL_NO_CONTEXT) throw std::runtime_error("the EGL driver offers no desktop OpenGL");
  const std::shared_ptr<void> owner(context, [chosen](void* finished) {
    if (eglGetCurrentContext() == finished) eglMakeCurrent(chosen, EGL_NO_SURFACE, EGL_NO_SURFACE, EGL_NO_CONTEXT);
    eglDestroyContext(chosen, finished);
  });
  auto make_current = [chosen, owner] {
    if (eglMakeCurrent(chosen, EGL_NO_SURFACE, EGL_NO_SURFACE, owner.get()) != EGL_TRUE)
      throw std::runtime_error("the EGL driver cannot draw without a window");
  };
  make_current();
  load_functions(eglGetProcAddress);
  return make_current;
}

}  // namespace patchlab::gl

#endif
