#include "patchlab/gl/glfw_window.h"

#include <GLFW/glfw3.h>

#include "patchlab/gl/windowless.h"

namespace patchlab::gl {
namespace {

std::string glfw_error() {
  const char* description = nullptr;
  glfwGetError(&description);
  return description != nullptr ? description : "no reason given";
}

}  // namespace

std::shared_ptr<void> use_glfw() {
  static std::weak_ptr<void> running;
  if (std::shared_ptr<void> library = running.lock()) return library;
  glfwInitHint(GLFW_COCOA_CHDIR_RESOURCES, GLFW_FALSE);  // or names on the command line would not be found
  if (glfwInit() == GLFW_FALSE) throw std::runtime_error("cannot open a window (" + glfw_error() + ")");
  std::shared_ptr<void> library(&running, [](void* /*only a token*/) { glfwTerminate(); });
  running = library;
  return library;
}

std::shared_ptr<GLFWwindow> open_window(std::array<int, 2> size, WindowlessContext::Profile profile) {
  const std::shared_ptr<void> library = use_glfw();
  const bool is_core = profile == WindowlessContext::Profile::core;
  glfwWindowHint(GLFW_CONTEXT_VERSION_MAJOR, 4);
  glfwWindowHint(GLFW_CONTEXT_VERSION_MINOR, 1);
  glfwWindowHint(GLFW_OPENGL_PROFILE, is_core ? GLFW_OPENGL_CORE_PROFILE : GLFW_OPENGL_COMPAT_PROFILE);
  glfwWindowHint(GLFW_OPENGL_FORWARD_COMPAT, is_core ? GLFW_TRUE : GLFW_FALSE);
  glfwWindowHint(GLFW_DEPTH_BITS, 0);  // the scene has a framebuffer of its own
  glfwWindowHint(GLFW_STENCIL_BITS, 0);
  GLFWwindow* window = nullptr;
  for (const int robustness :
       {GLFW_LOSE_CONTEXT_ON_RESET, GLFW_NO_ROBUSTNESS}) {  // not every driver can tell of a reset
    glfwWindowHint(GLFW_CONTEXT_ROBUSTNESS, robustness);
    if (window == nullptr) window = glfwCreateWindow(size[0], size[1], "PatchLab", nullptr, nullptr);
  }
  glfwDefaultWindowHints();
  if (window == nullptr) {  // any context will do for `load_functions` to say what the driver has
    glfwWindowHint(GLFW_VISIBLE, GLFW_FALSE);
    window = glfwCreateWindow(size[0], size[1], "PatchLab", nullptr, nullptr);
  }
  if (window == nullptr)
    throw std::runtime_error("PatchLab needs OpenGL 4.1, and this display has no OpenGL: " + glfw_error());
  std::shared_ptr<GLFWwindow> owner(window, [library](GLFWwindow* finished) { glfwDestroyWindow(finished); });
  glfwMakeContextCurrent(window);
  load_functions(glfwGetProcAddress);
  return owner;
}

std::function<void()> hidden_window_context(WindowlessContext::Profile profile) {
  const std::shared_ptr<void> library = use_glfw();
  glfwWindowHint(GLFW_VISIBLE, GLFW_FALSE);
  return [window = open_window({1, 1}, profile)] { glfwMakeContextCurrent(window.get()); };
}

}  // namespace patchlab::gl
