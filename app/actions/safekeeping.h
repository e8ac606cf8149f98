// What goes on unasked: autosave, recovery after a crash, and following a file that changes on disk.
#pragma once

#include "app/state/app.h"

namespace patchlab {

void offer_recovery(App& app);

// Call a few times a second. Both return true if the window has something new to show.
bool keep_autosave_current(App& app);
bool follow_file_on_disk(App& app);

// For an exit that the user was not asked about.
void autosave_now(App& app);

}  // namespace patchlab
