#include "app/state/editing.h"

#include "patchlab/geometry/placed_error.h"

namespace patchlab {

bool attempt_edit(Editing& editing, const std::function<void()>& action) {
  editing.notices.about_edit.reset();
  try {
    action();
  } catch (const Error& error) {
    editing.notices.about_edit = {Severity::error, std::string("Not done: ") + error.what() + ".",
                                  editing.notices.now + 8};
    if (const auto* placed = dynamic_cast<const PlacedError*>(&error))
      editing.notices.about_edit->place = placed->place;
    return false;
  }
  if (std::string note = editing.editor.take_note(); !note.empty())
    editing.notices.about_edit = {Severity::warning, std::move(note), editing.notices.now + 8};
  return true;
}

bool edit(Editing& editing, const std::string& label, const Operation& operation) {
  return attempt_edit(editing, [&] { editing.editor.apply(label, operation); });
}

bool amend(Editing& editing, const std::string& label, const Operation& operation) {
  return attempt_edit(editing, [&] { editing.editor.amend(label, operation); });
}

}  // namespace patchlab
