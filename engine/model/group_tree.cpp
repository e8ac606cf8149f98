#include "patchlab/model/group_tree.h"

#include <algorithm>

namespace patchlab {
namespace {

std::vector<GroupTree::Node> leaves_of(const Subset& subset) {
  std::vector<GroupTree::Node> leaves;
  leaves.reserve(subset.objects.size() + subset.uses.size());
  for (const Index i : subset.objects) leaves.push_back({i, GroupTree::Kind::object});
  for (const Index i : subset.uses) leaves.push_back({i, GroupTree::Kind::use});
  return leaves;
}

}  // namespace

Index GroupTree::holder_of(const InternalScene& scene, const Node& node) {
  return node.is_group()          ? scene.groups[node.index].parent
         : node.kind == Kind::use ? scene.uses[node.index].group
                                  : scene.objects[node.index].group;
}

GroupTree::GroupTree(const InternalScene& scene) : branches_(scene.groups.size()) {
  const auto list_of = [&](Index group) -> std::vector<Node>& {
    return group == no_index ? top_ : branches_[group].children;
  };
  const auto add = [&](const Node& leaf, bool hidden) {
    list_of(holder_of(scene, leaf)).push_back(leaf);
    for (Index g = holder_of(scene, leaf); g != no_index; g = scene.groups[g].parent) {
      if (branches_[g].size++ == 0) list_of(scene.groups[g].parent).push_back({g, Kind::group});
      branches_[g].hidden += hidden ? 1 : 0;
    }
  };
  for (Index i = 0; i < scene.objects.size(); ++i) add({i, Kind::object}, scene.objects[i].hidden);
  for (Index i = 0; i < scene.uses.size(); ++i) add({i, Kind::use}, scene.uses[i].hidden);
}

Subset GroupTree::contents(Node node) const {
  Subset subset;
  for (std::vector<Node> pending{node}; !pending.empty();) {
    const Node next = pending.back();
    pending.pop_back();
    if (next.is_group()) {
      pending.insert(pending.end(), children(next.index).rbegin(), children(next.index).rend());
    } else {
      (next.kind == Kind::use ? subset.uses : subset.objects).push_back(next.index);
    }
  }
  std::ranges::sort(subset.objects);
  std::ranges::sort(subset.uses);
  return subset;
}

std::vector<bool> GroupTree::whole_groups(const InternalScene& scene, const Subset& subset) const {
  std::vector<Index> counts(branches_.size(), 0);
  std::vector<bool> whole(branches_.size(), false);
  for (const Node& leaf : leaves_of(subset)) {
    for (Index g = holder_of(scene, leaf); g != no_index; g = scene.groups[g].parent) whole[g] = ++counts[g] == size(g);
  }
  return whole;
}

std::vector<GroupTree::Node> GroupTree::outermost(const InternalScene& scene, const Subset& subset) const {
  const std::vector<bool> whole = whole_groups(scene, subset);
  const auto is_whole = [&](Index group) { return group != no_index && whole[group]; };
  std::vector<Node> nodes;
  for (Index g = 0; g < whole.size(); ++g) {
    if (whole[g] && !is_whole(scene.groups[g].parent)) nodes.push_back({g, Kind::group});
  }
  for (const Node& leaf : leaves_of(subset)) {
    if (!is_whole(holder_of(scene, leaf))) nodes.push_back(leaf);
  }
  return nodes;
}

}  // namespace patchlab
