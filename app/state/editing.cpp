#include "app/state/editing.h"

#include "patchlab/geometry/placed_error.h"

namespace patchlab {
namespace {

constexpr double seconds_shown = 8;

}  // namespace

void refuse(Editing& editing, const std::string& sentence) {
  editing.notices.about_edit = {Severity::error, sentence, editing.notices.now + seconds_shown};
}

bool attempt_edit(Editing& editing, const std::function<void()>& action) {
  editing.notices.about_edit.reset();
  try {
    action();
  } catch (const Error& error) {
    refuse(editing, std::string("Not done: ") + error.what() + ".");
    if (const auto* placed = dynamic_cast<const PlacedError*>(&error))
      editing.notices.about_edit->place = placed->place;
    return false;
  }
  if (std::string note = editing.editor.take_note(); !note.empty())
    editing.notices.about_edit = {Severity::warning, std::move(note), editing.notices.now + seconds_shown};
  return true;
}

bool edit(Editing& editing, const std::string& label, const Operation& operation) {
  return attempt_edit(editing, [&] { editing.editor.apply(label, operation); });
}

bool amend(Editing& editing, const std::string& label, const Operation& operation) {
  editing.has_refused_amendment = !attempt_edit(editing, [&] { editing.editor.amend(label, operation); });
  return !editing.has_refused_amendment;
}

}  // namespace patchlab
