// The widgets for the colour and name of an object, a group or a use, which the outliner and the Shape tab share.
#pragma once

#include "app/state/editing.h"
#include "patchlab/model/group_tree.h"

namespace patchlab {

// The colour that the first of the subset is drawn in.
Color color_of(const Model& whole, const Subset& subset);

// `subset` is asked for what to paint only while the colour and the opacity are being chosen.
void draw_color_button(Editing& editing, const Color& shown, const std::function<Subset()>& subset, float size);
// Of the scene's own node or, if `within_use` is a use, of one of its part.
void draw_name_field(Editing& editing, const GroupTree::Node& node, Index within_use, const char* id);

}  // namespace patchlab
