// The groups and objects as a tree, in the order of their first objects.
#pragma once

#include "patchlab/scene/internal_scene.h"

namespace patchlab {

// `no_index` stands for the scene itself, at the root. Empty groups are in no list.
class GroupTree {
 public:
  struct Node {
    Index index;
    bool is_group;

    bool operator==(const Node&) const = default;
  };

  static Index holder_of(const InternalScene& scene, const Node& node) {
    return node.is_group ? scene.groups[node.index].parent : scene.objects[node.index].group;
  }

  explicit GroupTree(const InternalScene& scene = {});

  const std::vector<Node>& children(Index group) const { return group == no_index ? top_ : branches_[group].children; }
  // These take in all depths.
  Index size(Index group) const { return branches_[group].size; }
  Index hidden_count(Index group) const { return branches_[group].hidden; }
  std::vector<Index> objects_in(Node node) const;  // sorted

  // For each group, whether all its objects are among these.
  std::vector<bool> whole_groups(const InternalScene& scene, std::span<const Index> objects) const;
  // The fewest groups and objects that are exactly these objects.
  std::vector<Node> outermost(const InternalScene& scene, std::span<const Index> objects) const;

 private:
  struct Branch {
    std::vector<Node> children;
    Index size = 0;
    Index hidden = 0;
  };

  std::vector<Node> top_;
  std::vector<Branch> branches_;
};

}  // namespace patchlab
