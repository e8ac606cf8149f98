// Short names for the modifier keys, for the tables of commands.
#pragma once

#include <GLFW/glfw3.h>

namespace patchlab {

constexpr int ctrl = GLFW_MOD_CONTROL;
constexpr int shift = GLFW_MOD_SHIFT;

}  // namespace patchlab
