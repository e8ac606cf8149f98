// Operations on groups. A group counts as chosen when all its objects and uses are. Lists are sorted.
#pragma once

#include "patchlab/edit/history/change.h"

namespace patchlab {

// Puts the chosen groups, and the objects outside them, into a new group within the innermost that holds them all.
Change group_objects(const Model& model, std::span<const Index> objects, std::span<const Index> uses = {});
// Dissolves the outermost chosen groups. The other objects leave their group for its parent. Throws Error if none is in
// one.
Change ungroup_objects(const Model& model, std::span<const Index> objects, std::span<const Index> uses = {});
Change rename_group(const Model& model, Index group, std::string name);

// The contents of the innermost groups that hold more than this subset of the whole model. Around the outermost group
// of a part lies its use.
Subset with_their_groups(const Model& model, const Subset& subset);

struct CopiedGroups {
  std::vector<Group> groups;  // the model's, and a copy of each chosen one
  std::vector<Index> images;  // by group: where a copy of something in it goes
};
CopiedGroups with_groups_copied(const Model& model, const Subset& chosen);

}  // namespace patchlab
