// How large the window opens.
#pragma once

#include <array>

namespace patchlab {

struct Screen {
  std::array<int, 2> room;              // in the units of a window's size
  double scale;                         // that the interface needs in those units
  std::array<int, 2> most_room = room;  // on any screen
};

// `remembered` may be 0, or from another screen. `scale` is the user's, or 0 to follow the screen.
std::array<int, 2> opening_size(const Screen& screen, std::array<int, 2> remembered, double scale);

// GLFW must be running for these.
Screen main_screen();
bool is_on_wayland();

}  // namespace patchlab
