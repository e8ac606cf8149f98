#include "app/ui/viewport/drag_typing.h"

#include <GLFW/glfw3.h>
#include <imgui.h>

#include <utility>

#include "app/state/typed_number.h"
#include "patchlab/geometry/error.h"

namespace patchlab {
namespace {

constexpr char not_ascii = '?';

// A minus at the end turns it round.
double amount_typed(std::string_view text) {
  return text.size() > 1 && text.ends_with('-') ? -amount_typed(text.substr(0, text.size() - 1)) : typed_number(text);
}

}  // namespace

// The key that started the drag arrives as a character too, and repeats while it is held. S also starts "sqrt" and
// "sin".
void DragTyping::append(Drag& drag, char character) {
  const auto is_among = [&](std::string_view characters) {
    return characters.find(character) != std::string_view::npos;
  };
  if (is_among("xyz")) return;
  if (std::exchange(follows_an_s_, false) && is_among("qi")) drag.typed = "s";
  if (drag.typed.empty() && (is_among("grsn ") || character == not_ascii)) {
    follows_an_s_ = character == 's';
    return;
  }
  drag.typed += character == ',' ? '.' : character;  // some keypads have only a comma
}

bool DragTyping::type_into(Drag& drag, const std::vector<KeyPress>& keys) {
  const std::pair before(drag.grip(), drag.typed);
  for (const KeyPress& press : keys) {
    if (press.key >= 'X' && press.key <= 'Z') drag.lock(press.key - 'X', (press.mods & GLFW_MOD_SHIFT) != 0);
    if (press.key == GLFW_KEY_BACKSPACE && !drag.typed.empty()) drag.typed.pop_back();
  }
  for (const ImWchar c : ImGui::GetIO().InputQueueCharacters)
    append(drag, c > '~' ? not_ascii : static_cast<char>(std::tolower(c)));
  fault_.clear();
  drag.typed_number.reset();
  try {
    if (!drag.typed.empty()) drag.typed_number = amount_typed(drag.typed);
  } catch (const Error& error) {  // it may not be finished
    fault_ = std::string(error.what()) + ".";
  }
  return before != std::pair(drag.grip(), drag.typed);
}

}  // namespace patchlab
