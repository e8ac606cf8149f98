// Operations on whole objects of any kind, and on whole uses beside them. Lists are sorted.
#pragma once

#include "patchlab/edit/history/change.h"
#include "patchlab/edit/interaction/selection.h"

namespace patchlab {

// Changes the name, colour or hiding of each.
Change restyle(const Model& model, std::span<const Index> objects, const std::function<void(Index, Item&)>& restyled);

Change remove_objects(std::span<const Index> objects);
// The selected objects and uses, or the selected points of curves and profiles. An object that loses all its points
// goes too. Throws Error for only some points of a patch or a NURBS.
Change delete_selection(const Model& model, const Selection& selection);

// Reverses u, which turns a surface's normal round and a curve's direction.
Change flip(const Model& model, std::span<const Index> objects);

// Copies, clear of the originals so that they do not weld to them. The copy of a use is another use of its part.
Change duplicate(const Model& model, std::span<const Index> objects, std::span<const Index> uses = {});

// Copies across the plane on which coordinate `axis` is 0, facing the same way out.
Change mirror(const Model& model, std::span<const Index> objects, int axis, std::span<const Index> uses = {});

// The exact image under an affine or projective map. What the map would bend out of its kind becomes Bézier first.
Change apply_matrix(const Model& model, std::span<const Index> objects, const Mat4& matrix,
                    std::span<const Index> uses = {});

// Each revolution or NURBS surface gives way to a group of its exact patches, and a NURBS curve to its Bézier chain.
Change convert_to_patches(const Model& model, std::span<const Index> objects);

// Adds the blend of two objects of one kind. Throws Error for two kinds.
Change morph_objects(const Model& model, Index first, Index second, double share);

}  // namespace patchlab
