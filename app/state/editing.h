// The document, and edits to it that report back to the user.
#pragma once

#include "app/state/notices.h"
#include "patchlab/edit/editor.h"

namespace patchlab {

struct Editing {
  const Model& model() const { return editor.model(); }
  const Selection& selection() const { return editor.selection; }
  // Where the last edit was refused, while its notice shows.
  std::optional<Vec3> fault() const { return notices.about_edit ? notices.about_edit->place : std::nullopt; }

  Notices& notices;
  Editor editor;
  std::vector<Bezier> hinted_curves;   // for one frame: what the button under the pointer would act on
  bool has_refused_amendment = false;  // for one frame
};

void refuse(Editing& editing, const std::string& sentence);

// Its refusal or its note becomes the notice about the edit.
bool attempt_edit(Editing& editing, const std::function<void()>& action);
bool edit(Editing& editing, const std::string& label, const Operation& operation);
bool amend(Editing& editing, const std::string& label, const Operation& operation);

}  // namespace patchlab
