// Joins ImGui to a window, and holds all that differs between ImGui's versions. Its own back end for GLFW is not used:
// that polls the pointer and the keys, and so would run ahead of the window's queue of events.
#pragma once

#include <array>
#include <set>

#include "app/window/fonts.h"
#include "patchlab/geometry/vector.h"

struct GLFWwindow;
struct GLFWcursor;

namespace patchlab {

class ImGuiLink {
 public:
  explicit ImGuiLink(GLFWwindow* window);
  ImGuiLink(const ImGuiLink&) = delete;
  ImGuiLink& operator=(const ImGuiLink&) = delete;
  ~ImGuiLink();

  // ImGui sees only the state that these leave for its next frame. Keys and buttons have GLFW's numbers.
  static void set_pointer(const Vec2& at);
  static void set_button(int button, bool down);
  static void turn_wheel(const Vec2& steps);
  void set_key(int key, bool down);

  // `pixel_ratio` is the framebuffer's pixels for each of the window's units.
  void begin_frame(std::array<int, 2> size, double scale, double pixel_ratio);
  // Returns whether the frame lacked characters that the next will have.
  bool end_frame();
  static void draw();

 private:
  void load_fonts();
  void show_cursor();

  GLFWwindow* window_;
  Fonts fonts_;
  bool lacks_characters_ = false;
  double scale_ = 0;
  double pixel_ratio_ = 0;
  double last_frame_ = 0;
  std::set<int> keys_down_;
  std::map<int, GLFWcursor*> cursors_;  // by GLFW's shape
  int cursor_shape_ = 0;
};

}  // namespace patchlab
