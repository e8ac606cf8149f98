// The GLFW window with its OpenGL and ImGui contexts, and the input that reaches them.
#pragma once

#include <array>
#include <deque>
#include <map>
#include <memory>
#include <optional>
#include <string>
#include <utility>
#include <variant>
#include <vector>

#include "app/state/key_press.h"
#include "patchlab/geometry/vector.h"

struct GLFWwindow;

namespace patchlab {

class ImGuiLink;

class Window {
 public:
  struct Move {
    Vec2 to;
  };
  struct Button {
    int button;
    bool down;
    bool is_quick = false;  // a press soon enough after the last to make a double click
  };
  struct Wheel {
    Vec2 steps;
  };
  struct Key {
    int key;
    int action;
    int mods;
  };
  struct Character {
    unsigned code;
  };
  using Event = std::variant<Move, Button, Wheel, Key, Character>;

  // Without a `size`, it has the remembered one as far as that fits. Throws std::runtime_error without a display or
  // OpenGL 4.1.
  Window(std::optional<std::array<int, 2>> size, std::array<int, 2> remembered, double scale);
  Window(const Window&) = delete;
  Window& operator=(const Window&) = delete;
  ~Window();

  // Sleeps until something happens, or for this long. True if the window needs drawing.
  bool wait(double seconds);
  void push(const Event& event) { events_.push_back(event); }
  bool has_events() const { return !events_.empty(); }

  // Gives ImGui the next events, and returns their key presses. `scale` is the interface's; 0 follows the display.
  std::vector<KeyPress> begin_frame(double scale);
  void end_frame();

  std::vector<std::string> take_dropped_files() { return std::exchange(dropped_, {}); }
  bool take_close_request();

  std::array<int, 2> size() const { return size_; }
  bool is_visible() const;  // not minimised, and not of zero size
  double scale() const { return scale_; }
  double pixel_ratio() const { return pixel_ratio_; }
  void set_title(const std::string& title);
  GLFWwindow* handle() const { return handle_.get(); }

 private:
  void install_callbacks();
  void push_button(int button, bool down);
  KeyPress feed_key(const Key& key);
  std::vector<KeyPress> feed_events();
  void swap_buffers();

  std::shared_ptr<GLFWwindow> handle_;
  std::unique_ptr<ImGuiLink> imgui_;
  std::deque<Event> events_;
  std::vector<std::string> dropped_;
  std::string title_;
  std::array<int, 2> size_{};
  std::map<int, int> meanings_;  // of the keys that are down, since the layout may change before their release
  double next_swap_ = 0;
  double scale_ = 0;
  double pixel_ratio_ = 0;
  // GLFW does not say when an event happened, only that it was since the last look.
  double last_look_ = 0;
  bool sleeping_ = false;
  double last_press_seen_ = -infinity;
  bool damaged_ = true;
  int frames_to_hold_ = 0;
};

}  // namespace patchlab
