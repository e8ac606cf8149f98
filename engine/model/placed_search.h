// Searches the patches of a whole model, with those of each use where it stands.
#pragma once

#include "patchlab/geometry/transform.h"
#include "patchlab/model/model.h"

namespace patchlab {

// Calls visit(placed) for the model's own objects, and for each use that is not hidden and whose hull passes
// wanted(box).
template <class Wanted, class Visit>
void search_uses(const Model& model, const Wanted& wanted, const Visit& visit) {
  visit(model.placed(no_index));
  model.use_tree().search(wanted, [&](Index use) {
    if (!model.uses()[use].hidden) visit(model.placed(use));
  });
}

// Calls visit(placed, patch) for each patch that is not hidden and whose hull, in the scene's coordinates, passes.
template <class Wanted, class Visit>
void search_patches(const Model& model, const Wanted& wanted, const Visit& visit) {
  search_uses(model, wanted, [&](const PlacedPart& placed) {
    const bool is_own = placed.number == no_index;
    placed.part.tree().search([&](const Box& box) { return wanted(is_own ? box : moved(box, placed.use.placement)); },
                              [&](Index patch) {
                                if (!placed.part.is_hidden(patch)) visit(placed, patch);
                              });
  });
}

// In the scene's coordinates, and with the part's own parameters.
inline Patch placed_patch(const PlacedPart& placed, Index patch) {
  return transformed(placed.part.patch(patch), placed.use.placement);
}

}  // namespace patchlab
