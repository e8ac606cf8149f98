// The groups, objects and uses of one scene or part as a tree, in the order of their first objects and then uses.
#pragma once

#include <span>

#include "patchlab/model/model.h"

namespace patchlab {

// `no_index` stands for the scene itself, at the root. Empty groups are in no list.
class GroupTree {
 public:
  enum class Kind : std::uint8_t { object, group, use };

  struct Node {
    Index index;
    Kind kind;

    bool is_group() const { return kind == Kind::group; }
    bool operator==(const Node&) const = default;
  };

  static Index holder_of(const InternalScene& scene, const Node& node);

  explicit GroupTree(const InternalScene& scene = {});

  const std::vector<Node>& children(Index group) const { return group == no_index ? top_ : branches_[group].children; }
  // These take in all depths, and count a use as one.
  Index size(Index group) const { return branches_[group].size; }
  Index hidden_count(Index group) const { return branches_[group].hidden; }
  Subset contents(Node node) const;

  // For each group, whether all its objects and uses are in the subset.
  std::vector<bool> whole_groups(const InternalScene& scene, const Subset& subset) const;
  // The fewest nodes that are exactly the subset.
  std::vector<Node> outermost(const InternalScene& scene, const Subset& subset) const;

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
