#include "patchlab/edit/operations/group_ops.h"

#include <algorithm>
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

std::vector<Node> outermost(const GroupTree& tree, const Model& model, std::span<const Index> objects,
                            std::span<const Index> uses) {
  return tree.outermost(model.content(), {{objects.begin(), objects.end()}, {uses.begin(), uses.end()}});
}

// `change.groups` must be set.
void move_into(Change& change, const Model& model, const Node& node, Index group) {
  if (node.is_group()) {
    change.groups.value()[node.index].parent = group;
  } else if (node.kind == GroupTree::Kind::use) {
    change.replaced_uses.emplace_back(node.index, model.uses()[node.index]).second.group = group;
  } else {
    change.replaced.emplace_back(node.index, model.object(node.index)).second.group = group;
  }
}

}  // namespace

Change group_objects(const Model& model, std::span<const Index> objects, std::span<const Index> uses) {
  const InternalScene& scene = model.content();
  const std::vector<Node> nodes = outermost(GroupTree(scene), model, objects, uses);
  if (nodes.empty()) throw Error("select something to group");
  Index holder = GroupTree::holder_of(scene, nodes.front());
  for (const Node& node : nodes) {
    while (!is_within(scene, GroupTree::holder_of(scene, node), holder)) holder = scene.groups[holder].parent;
  }
  const auto added = static_cast<Index>(scene.groups.size());
  Change change{.groups = scene.groups};
  change.groups->push_back({"group " + std::to_string(added + 1), holder});
  for (const Node& node : nodes) move_into(change, model, node, added);
  return change;
}

Change ungroup_objects(const Model& model, std::span<const Index> objects, std::span<const Index> uses) {
  const InternalScene& scene = model.content();
  const GroupTree tree(scene);
  std::vector<Node> leaving;
  for (const Node& node : outermost(tree, model, objects, uses)) {
    if (node.is_group()) {
      leaving.insert(leaving.end(), tree.children(node.index).begin(), tree.children(node.index).end());
    } else if (GroupTree::holder_of(scene, node) != no_index) {
      leaving.push_back(node);
    }
  }
  if (leaving.empty()) throw Error("the selection is in no group");
  std::ranges::sort(leaving, {}, &Node::index);
  Change change{.groups = scene.groups};
  for (const Node& node : leaving)
    move_into(change, model, node, scene.groups[GroupTree::holder_of(scene, node)].parent);
  return change;
}

Change rename_group(const Model& model, Index group, std::string name) {
  Change change{.groups = model.content().groups};
  change.groups->at(group).name = std::move(name);
  return change;
}

Subset with_their_groups(const Model& model, const Subset& subset) {
  const InternalScene& scene = model.placed(subset.within).part.content();
  const GroupTree tree(scene);
  std::set<Index> holders;
  for (const Node& node : tree.outermost(scene, subset)) holders.insert(GroupTree::holder_of(scene, node));
  if (holders.erase(no_index) > 0 && subset.within != no_index) return {.uses = {subset.within}};
  std::set<Index> objects(subset.objects.begin(), subset.objects.end());
  std::set<Index> uses(subset.uses.begin(), subset.uses.end());
  for (const Index group : holders) {
    const Subset contents = tree.contents({group, GroupTree::Kind::group});
    objects.insert(contents.objects.begin(), contents.objects.end());
    uses.insert(contents.uses.begin(), contents.uses.end());
  }
  return {{objects.begin(), objects.end()}, {uses.begin(), uses.end()}, subset.within};
}

CopiedGroups with_groups_copied(const Model& model, const Subset& chosen) {
  std::vector<Group> groups = model.content().groups;
  const std::vector<bool> whole = GroupTree(model.content()).whole_groups(model.content(), chosen);
  std::vector<Index> images(whole.size());
  for (Index g = 0; g < whole.size(); ++g) {
    images[g] = whole[g] ? static_cast<Index>(groups.size()) : g;
    if (whole[g]) groups.push_back(model.content().groups[g]);
  }
  for (Group& copy : std::span(groups).subspan(whole.size()))
    copy.parent = copy.parent != no_index ? images[copy.parent] : no_index;
  return {std::move(groups), std::move(images)};
}

}  // namespace patchlab
