// Operations on groups. A group counts as chosen when all its objects are. Lists of objects are sorted.
#pragma once

#include "patchlab/edit/history/change.h"

namespace patchlab {

// Puts the chosen groups, and the objects outside them, into a new group within the innermost that holds them all.
Change group_objects(const Model& model, std::span<const Index> objects);
// Dissolves the outermost chosen groups. The other objects leave their group for its parent. Throws Error if none is in
// one.
Change ungroup_objects(const Model& model, std::span<const Index> objects);
Change rename_group(const Model& model, Index group, std::string name);

// The objects of the innermost groups that hold more than these.
std::vector<Index> with_their_groups(const Model& model, std::span<const Index> objects);

// The model's groups, and a copy of each chosen one, into which `copies` of the objects are moved.
std::vector<Group> with_groups_copied(const Model& model, std::span<const Index> objects, std::vector<Item>& copies);

}  // namespace patchlab
