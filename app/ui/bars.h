// The strips around the viewport, and the notices over it.
#pragma once

#include "app/state/app.h"

namespace patchlab {

// Each takes its strip off the free rectangle.
void draw_menu_bar(App& app, Rect& free);
void draw_status_bar(const App& app, Rect& free);
void draw_toolbar(App& app, Rect& free);

void draw_notices(App& app);

}  // namespace patchlab
