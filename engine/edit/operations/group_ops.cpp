#include "patchlab/edit/operations/group_ops.h"

#include <set>

#include "patchlab/geometry/error.h"
#include "patchlab/model/group_tree.h"

namespace patchlab {
namespace {

using Node = GroupTree::Node;

// A group is within itself, and everything is within the scene.
bool is_within(const InternalScene& scene, Index group, Index holder) {
  while (group != holder && group != no_index) group = scene.groups[group].parent;
  return group == holder;
}

}  // namespace

Change group_objects(const Model& model, std::span<const Index> objects) {
  const InternalScene& scene = model.content();
  const std::vector<Node> nodes = GroupTree(scene).outermost(scene, objects);
  if (nodes.empty()) throw Error("select something to group");
  Index holder = GroupTree::holder_of(scene, nodes.front());
  for (const Node& node : nodes) {
    while (!is_within(scene, GroupTree::holder_of(scene, node), holder)) holder = scene.groups[holder].parent;
  }
  const auto added = static_cast<Index>(scene.groups.size());
  Change change{.groups = scene.groups};
  change.groups->push_back({"group " + std::to_string(added + 1), holder});
  for (const Node& node : nodes) {
    if (node.is_group) {
      (*change.groups)[node.index].parent = added;
    } else {
      change.replaced.emplace_back(node.index, model.object(node.index)).second.group = added;
    }
  }
  return change;
}

Change ungroup_objects(const Model& model, std::span<const Index> objects) {
  const InternalScene& scene = model.content();
  const GroupTree tree(scene);
  std::vector<Group> groups = scene.groups;
  std::map<Index, Index> new_groups;  // by object
  const auto move_up = [&](const Node& node) {
    const Index group = GroupTree::holder_of(scene, node);
    if (group != no_index)
      (node.is_group ? groups[node.index].parent : new_groups[node.index]) = scene.groups[group].parent;
  };
  for (const Node& node : tree.outermost(scene, objects)) {
    if (!node.is_group) move_up(node);
    for (const Node& child : node.is_group ? tree.children(node.index) : std::vector<Node>{}) move_up(child);
  }
  if (new_groups.empty() && groups == scene.groups) throw Error("the selection is in no group");
  Change change{.groups = std::move(groups)};
  for (const auto& [object, group] : new_groups)
    change.replaced.emplace_back(object, model.object(object)).second.group = group;
  return change;
}

Change rename_group(const Model& model, Index group, std::string name) {
  Change change{.groups = model.content().groups};
  change.groups->at(group).name = std::move(name);
  return change;
}

std::vector<Index> with_their_groups(const Model& model, std::span<const Index> objects) {
  const GroupTree tree(model.content());
  std::set<Index> holders;
  for (const Node& node : tree.outermost(model.content(), objects))
    holders.insert(GroupTree::holder_of(model.content(), node));
  holders.erase(no_index);
  std::set<Index> all(objects.begin(), objects.end());
  for (const Index group : holders) {
    for (const Index object : tree.objects_in({group, true})) all.insert(object);
  }
  return {all.begin(), all.end()};
}

std::vector<Group> with_groups_copied(const Model& model, std::span<const Index> objects, std::vector<Item>& copies) {
  std::vector<Group> groups = model.content().groups;
  const std::vector<bool> whole = GroupTree(model.content()).whole_groups(model.content(), objects);
  std::vector<Index> images(whole.size());
  for (Index g = 0; g < whole.size(); ++g) {
    images[g] = whole[g] ? static_cast<Index>(groups.size()) : g;
    if (whole[g]) groups.push_back(model.content().groups[g]);
  }
  const auto follow = [&](Index& group) { group = group != no_index ? images[group] : no_index; };
  for (std::size_t g = whole.size(); g < groups.size(); ++g) follow(groups[g].parent);
  for (Item& copy : copies) follow(copy.group);
  return groups;
}

}  // namespace patchlab
