// Whole forms and scenes under a map that leaves each its kind.
#pragma once

#include "patchlab/scene/folding.h"

namespace patchlab {

// Without its profile: the axis, the angle and the wall. None if the map would not leave it round.
std::optional<Revolution> with_turn_moved(Revolution revolution, const Mat4& matrix);

// A revolution must stay round.
Form moved(Form form, const Mat4& matrix);

// The map must keep angles. The camera moves along.
FoldedScene moved(FoldedScene scene, const Mat4& matrix);

}  // namespace patchlab
