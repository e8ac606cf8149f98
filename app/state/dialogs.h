// The open dialogs.
#pragma once

#include <functional>
#include <list>
#include <string>

namespace patchlab {

// Modal. `body` draws it each frame, and returns false once it is done.
struct Dialog {
  std::string title;
  std::function<bool()> body;
  double width = 26;   // in text heights
  bool aside = false;  // keeps out of the way of its preview
  std::function<bool()>
      has_news;  // for one that waits on something: whether it needs drawing though nothing was pressed
};

// Only the last shows.
using Dialogs = std::list<Dialog>;

}  // namespace patchlab
