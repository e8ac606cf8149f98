// From GLFW's keys, which are places on a US keyboard, to what the user means by them.
#pragma once

#include <string_view>

#include "app/state/key_press.h"

namespace patchlab {

// `name` is what the layout types with that key alone, if anything. With `uses_command`, Cmd comes out as Ctrl.
KeyPress as_the_user_sees(KeyPress raw, std::string_view name, bool uses_command);

}  // namespace patchlab
