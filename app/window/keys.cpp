#include "app/window/keys.h"

#include <GLFW/glfw3.h>

namespace patchlab {

KeyPress as_the_user_sees(KeyPress raw, std::string_view name, bool uses_command) {
  KeyPress press{raw.key, raw.mods & (GLFW_MOD_CONTROL | GLFW_MOD_SHIFT | GLFW_MOD_ALT)};
  if (raw.mods & GLFW_MOD_SUPER) press.mods |= uses_command ? GLFW_MOD_CONTROL : GLFW_MOD_SUPER;
  if (uses_command && raw.key == GLFW_KEY_LEFT_SUPER) press.key = GLFW_KEY_LEFT_CONTROL;
  if (uses_command && raw.key == GLFW_KEY_RIGHT_SUPER) press.key = GLFW_KEY_RIGHT_CONTROL;
  if (raw.key >= GLFW_KEY_KP_0 && raw.key <= GLFW_KEY_KP_9) return {'0' + raw.key - GLFW_KEY_KP_0, press.mods};
  if (raw.key == GLFW_KEY_KP_ENTER) press.key = GLFW_KEY_ENTER;
  if (name.empty()) return press;
  if (raw.key >= '0' && raw.key <= '9') {
    if (name[0] != raw.key) press.mods &= ~GLFW_MOD_SHIFT;  // a French or Czech layout needs Shift for the digit itself
  } else if (name.size() == 1) {                            // in another script, shortcuts stay at their US places
    if (name[0] >= 'a' && name[0] <= 'z') {
      press.key = name[0] - 'a' + 'A';
    } else if (raw.key >= 'A' && raw.key <= 'Z') {
      press.key = static_cast<unsigned char>(name[0]);
    }
  }
  return press;
}

}  // namespace patchlab
