#include "app/window/opening_size.h"

#include <GLFW/glfw3.h>

#include <algorithm>
#include <span>
#include <string_view>

namespace patchlab {
namespace {

constexpr std::array<int, 2> usual_size{1280, 720};  // at a scale of 1

enum class WindowSystem : std::uint8_t { wayland, cocoa, in_pixels };

WindowSystem window_system() {
#ifdef GLFW_PLATFORM_WAYLAND
  const int platform = glfwGetPlatform();
  return platform == GLFW_PLATFORM_WAYLAND ? WindowSystem::wayland
         : platform == GLFW_PLATFORM_COCOA ? WindowSystem::cocoa
                                           : WindowSystem::in_pixels;
#else  // before 3.4, GLFW is built for one
  const auto is_for = [](const char* name) {
    return std::string_view(glfwGetVersionString()).find(name) != std::string_view::npos;
  };
  return is_for("Wayland") ? WindowSystem::wayland : is_for("Cocoa") ? WindowSystem::cocoa : WindowSystem::in_pixels;
#endif
}

// X11 and Windows measure windows in pixels. Wayland and macOS measure them in larger units, though Wayland still gives
// the screen in pixels. Its scale is taken to be less than it says by `rounding`.
Screen screen_of(GLFWmonitor* monitor, float rounding) {
  std::array<int, 2> room{};
  float content = 1;
  if (monitor != nullptr) {
    glfwGetMonitorWorkarea(monitor, nullptr, nullptr, room.data(), &room[1]);
    glfwGetMonitorContentScale(monitor, &content, nullptr);
  }
  if (std::min(room[0], room[1]) <= 0 || !(content > 0)) return {usual_size, 1};
  for (int& side : room)
    side = is_on_wayland() ? static_cast<int>(static_cast<float>(side) / std::max(1.0F, content - rounding)) : side;
  return {room, window_system() == WindowSystem::in_pixels ? content : 1};
}

}  // namespace

std::array<int, 2> opening_size(const Screen& screen, std::array<int, 2> remembered, double scale) {
  const bool is_remembered = std::min(remembered[0], remembered[1]) > 0;
  const auto side = [&](int d) {
    return is_remembered
               ? std::min(screen.most_room[d], remembered[d])
               : std::min(screen.room[d], static_cast<int>(usual_size[d] * (scale > 0 ? scale : screen.scale)));
  };
  return {side(0), side(1)};
}

Screen main_screen() {
  Screen screen = screen_of(glfwGetPrimaryMonitor(), 0);
  constexpr int bars_height = 80;  // Wayland does not say what a panel and a title bar take
  screen.room[1] -= is_on_wayland() ? std::min(bars_height, screen.room[1] / 2) : 0;
  int count = 0;
  GLFWmonitor** monitors = glfwGetMonitors(&count);
  for (GLFWmonitor* monitor : std::span(monitors, count)) {
    // Wayland rounds a screen's scale up: it calls 125% a 2.
    constexpr float most_rounding = 0.75F;
    for (const int d : {0, 1})
      screen.most_room[d] = std::max(screen.most_room[d], screen_of(monitor, most_rounding).room[d]);
  }
  return screen;
}

bool is_on_wayland() { return window_system() == WindowSystem::wayland; }

}  // namespace patchlab
