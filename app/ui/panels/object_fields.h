// The widgets for an object's colour and name, which the outliner and the Shape tab share.
#pragma once

#include "app/state/editing.h"

namespace patchlab {

// Shows the colour of `shown`. `objects` is asked for those to paint only when one is chosen.
void draw_color_button(Editing& editing, Index shown, const std::function<std::vector<Index>()>& objects, float size);
void draw_name_field(Editing& editing, Index object, const char* id);
void draw_group_name_field(Editing& editing, Index group, const char* id);

}  // namespace patchlab
