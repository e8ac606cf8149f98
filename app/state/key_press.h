// A key with its modifiers.
#pragma once

#include <string>

#include "patchlab/platform/desktop.h"

namespace patchlab {

// A key as GLFW numbers it, but letters are the layout's own, and on macOS Cmd counts as Ctrl.
struct KeyPress {
  int key = 0;
  int mods = 0;

  bool operator==(const KeyPress&) const = default;
};

// What the user's keyboard calls the modifier of shortcuts.
inline std::string control_name() { return platform::uses_command_key() ? "Cmd" : "Ctrl"; }

}  // namespace patchlab
