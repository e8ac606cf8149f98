#include "patchlab/model/group_tree.h"

namespace patchlab {

GroupTree::GroupTree(const InternalScene& scene) : branches_(scene.groups.size()) {
  const auto list_of = [&](Index group) -> std::vector<Node>& {
    return group == no_index ? top_ : branches_[group].children;
  };
  for (Index i = 0; i < scene.objects.size(); ++i) {
    const Item& item = scene.objects[i];
    list_of(item.group).push_back({i, false});
    for (Index g = item.group; g != no_index; g = scene.groups[g].parent) {
      if (branches_[g].size++ == 0) list_of(scene.groups[g].parent).push_back({g, true});
      branches_[g].hidden += item.hidden ? 1 : 0;
    }
  }
}

std::vector<Index> GroupTree::objects_in(Node node) const {
  std::vector<Index> objects;
  for (std::vector<Node> pending{node}; !pending.empty();) {
    const Node next = pending.back();
    pending.pop_back();
    if (next.is_group) {
      pending.insert(pending.end(), children(next.index).rbegin(), children(next.index).rend());
    } else {
      objects.push_back(next.index);
    }
  }
  std::sort(objects.begin(), objects.end());
  return objects;
}

std::vector<bool> GroupTree::whole_groups(const InternalScene& scene, std::span<const Index> objects) const {
  std::vector<Index> counts(branches_.size(), 0);
  std::vector<bool> whole(branches_.size(), false);
  for (const Index i : objects) {
    for (Index g = scene.objects[i].group; g != no_index; g = scene.groups[g].parent) whole[g] = ++counts[g] == size(g);
  }
  return whole;
}

std::vector<GroupTree::Node> GroupTree::outermost(const InternalScene& scene, std::span<const Index> objects) const {
  const std::vector<bool> whole = whole_groups(scene, objects);
  const auto is_whole = [&](Index group) { return group != no_index && whole[group]; };
  std::vector<Node> nodes;
  for (Index g = 0; g < whole.size(); ++g) {
    if (whole[g] && !is_whole(scene.groups[g].parent)) nodes.push_back({g, true});
  }
  for (const Index i : objects) {
    if (!is_whole(scene.objects[i].group)) nodes.push_back({i, false});
  }
  return nodes;
}

}  // namespace patchlab
