// The tree of groups and objects: select, rename, colour, hide and isolate. Only the rows in sight are drawn.
#pragma once

#include <set>

#include "app/state/editing.h"
#include "app/ui/commands/commands.h"
#include "patchlab/model/group_tree.h"

namespace patchlab {

class Outliner {
 public:
  // Takes `wants_to_rename`, and clears it.
  void draw(const CommandRunner& runner, Editing& editing, bool& wants_to_rename, float height);

 private:
  using Node = GroupTree::Node;
  struct Row {
    Node node;
    int depth;
  };

  void refresh(const Editing& editing);
  void add_rows(Index group, int depth);
  void reveal(const Model& model, Node node, float height);
  Node node_to_rename(const Editing& editing) const;

  void draw_row(Editing& editing, const Row& row);
  void draw_arrow(const Node& node);
  void draw_label(Editing& editing, const Node& node, bool hidden);
  void select(Editing& editing, const Node& node);
  void draw_menu(const CommandRunner& runner);

  // All of this is made again only when the model's listing, the open groups or the selection change.
  GroupTree tree_;
  std::uint64_t listing_ = 0;
  std::vector<Row> rows_;
  bool rows_are_stale_ = true;
  std::vector<Index> selected_;
  std::vector<bool> whole_;  // by group

  std::set<Index> open_;
  Index followed_ = no_index;  // the active object that was last scrolled to
  std::optional<Node> clicked_;
  std::optional<Node> renaming_;
  bool opens_menu_ = false;
  bool focus_name_ = false;
};

}  // namespace patchlab
