// What the keys do during a drag: X, Y and Z lock an axis, and all else is its amount.
#pragma once

#include <vector>

#include "app/state/key_press.h"
#include "patchlab/edit/interaction/drag.h"

namespace patchlab {

class DragTyping {
 public:
  // Takes this frame's keys and characters. Returns whether they changed the drag.
  bool type_into(Drag& drag, const std::vector<KeyPress>& keys);

  // Why what is typed is no amount, as a sentence. Empty if it is one, or if nothing is typed.
  const std::string& fault() const { return fault_; }

 private:
  void append(Drag& drag, char character);

  bool follows_an_s_ = false;
  std::string fault_;
};

}  // namespace patchlab
