// Lets a script that drives the window see what it did, and where its widgets are.
#pragma once

#include "app/state/app.h"

namespace patchlab {

// Writes JSON to the file that PATCHLAB_STATE_FILE names, if it names one.
void report_state(const App& app, std::uint64_t frames_drawn);

}  // namespace patchlab
