#include "app/ui/panels/outliner.h"

#include <GLFW/glfw3.h>

#include "app/ui/bars.h"
#include "app/ui/panels/object_fields.h"
#include "app/ui/widgets/widgets.h"
#include "patchlab/edit/operations/object_ops.h"

namespace patchlab {
namespace {

// Deeper rows are indented no further, so that their names keep some room.
constexpr int deepest_indent = 8;

std::string group_label(const Model& model, Index group) {
  const std::string& name = model.content().groups[group].name;
  return name.empty() ? "group" : name;
}

}  // namespace

void Outliner::add_rows(Index group, int depth) {
  for (const Node& node : tree_.children(group)) {
    rows_.push_back({node, depth});
    if (node.is_group && open_.contains(node.index)) add_rows(node.index, depth + 1);
  }
}

void Outliner::refresh(const Editing& editing) {
  const Model& model = editing.model();
  const bool is_new = std::exchange(listing_, model.listing()) != model.listing();
  if (is_new) {
    tree_ = GroupTree(model.content());
    for (std::optional<Node>* node : {&clicked_, &renaming_}) {
      if (*node && (*node)->index >= ((*node)->is_group ? model.content().groups.size() : model.object_count()))
        node->reset();
    }
  }
  if (is_new || selected_ != editing.selection().objects()) {
    selected_ = editing.selection().objects();
    whole_ = tree_.whole_groups(model.content(), selected_);
  }
  if (!std::exchange(rows_are_stale_, false) && !is_new) return;
  rows_.clear();
  add_rows(no_index, 0);
}

void Outliner::reveal(const Model& model, Node node, float height) {
  for (Index group = GroupTree::holder_of(model.content(), node); group != no_index;
       group = model.content().groups[group].parent)
    open_.insert(group);
  rows_.clear();
  add_rows(no_index, 0);
  const auto row = std::find_if(rows_.begin(), rows_.end(), [&](const Row& r) { return r.node == node; });
  const float step = ImGui::GetTextLineHeightWithSpacing();
  const float top = step * static_cast<float>(row - rows_.begin());
  if (top < ImGui::GetScrollY() || top + 2 * step > ImGui::GetScrollY() + height)
    ImGui::SetScrollY(std::max(0.0F, top - height / 2 + step));
}

// A group of one object is selected whenever that object is, so there the last click decides.
Outliner::Node Outliner::node_to_rename(const Editing& editing) const {
  const std::vector<Index> targets = editing.selection().targets();
  if (clicked_ && tree_.objects_in(*clicked_) == targets) return *clicked_;
  const std::vector<Node> nodes = tree_.outermost(editing.model().content(), targets);
  return nodes.size() == 1 && targets.size() > 1 ? nodes.front() : Node{editing.selection().active_object(), false};
}

void Outliner::select(Editing& editing, const Node& node) {
  using enum Selection::Mode;
  Selection& selection = editing.editor.selection;
  const auto place_of = [&](const Node& wanted) {
    return std::find_if(rows_.begin(), rows_.end(), [&](const Row& r) { return r.node == wanted; });
  };
  const auto anchor = clicked_ ? place_of(*clicked_) : place_of({selection.active_object(), false});
  if (ImGui::GetIO().KeyShift && anchor != rows_.end()) {
    const auto [first, last] = std::minmax({anchor, place_of(node)});
    std::vector<Index> objects;
    for (auto row = first; row <= last; ++row) {
      // An open group in between has rows of its own, of which only some may be meant.
      if (row != anchor && row->node != node && row->node.is_group && open_.contains(row->node.index)) continue;
      for (const Index object : tree_.objects_in(row->node)) objects.push_back(object);
    }
    selection.select_objects(objects, add);
  } else {
    const bool is_partial = node.is_group && !whole_[node.index];
    selection.select_objects(tree_.objects_in(node), !ImGui::GetIO().KeyCtrl ? replace : is_partial ? add : toggle);
  }
  clicked_ = node;
  followed_ = selection.active_object();
}

void Outliner::draw_arrow(const Node& node) {
  const float side = ImGui::GetTextLineHeight();
  if (!node.is_group) return ImGui::Dummy({side, side});
  ImGui::PushStyleColor(ImGuiCol_Button, 0);
  const bool clicked = ImGui::ArrowButton("open", open_.contains(node.index) ? ImGuiDir_Down : ImGuiDir_Right);
  ImGui::PopStyleColor();
  label_item("open " + std::to_string(node.index));
  if (clicked && open_.erase(node.index) == 0) open_.insert(node.index);
  rows_are_stale_ = rows_are_stale_ || clicked;
}

void Outliner::draw_label(Editing& editing, const Node& node, bool hidden) {
  const Model& model = editing.model();
  const bool selected = node.is_group ? whole_[node.index] : editing.selection().has(node.index);
  const ImVec2 corner = ImGui::GetCursorScreenPos();
  ImGui::PushStyleColor(ImGuiCol_Text, ImGui::GetColorU32(hidden ? ImGuiCol_TextDisabled : ImGuiCol_Text));
  const bool clicked = selectable_text(node.is_group ? group_label(model, node.index) : model.name_of(node.index),
                                       selected, ImGuiSelectableFlags_AllowDoubleClick);
  ImGui::PopStyleColor();
  if (node.is_group) {
    ImGui::SameLine();
    ImGui::TextDisabled("%s", with_commas(tree_.size(node.index)).c_str());
  }
  const bool under_pointer =
      ImGui::IsWindowHovered() &&
      ImGui::IsMouseHoveringRect(corner, {corner.x + ImGui::GetWindowWidth(), ImGui::GetItemRectMax().y});
  if (under_pointer && ImGui::IsMouseReleased(ImGuiMouseButton_Right)) {
    if (!selected) select(editing, node);
    opens_menu_ = true;
  }
  if (!clicked) return;
  select(editing, node);
  if (!ImGui::IsMouseDoubleClicked(ImGuiMouseButton_Left)) return;
  renaming_ = node;
  focus_name_ = true;
}

void Outliner::draw_row(Editing& editing, const Row& row) {
  const Node node = row.node;
  const bool hidden = node.is_group ? tree_.hidden_count(node.index) == tree_.size(node.index)
                                    : editing.model().object(node.index).hidden;
  if (!whole_.empty()) {  // a scene with no groups needs no column for arrows
    ImGui::SetCursorPosX(ImGui::GetCursorPosX() + em(0.9 * std::min(row.depth, deepest_indent)));
    draw_arrow(node);
    ImGui::SameLine(0, em(0.15));
  }
  if (bool shown = !hidden; checkbox("##shown", shown, "Show or hide")) {
    edit(editing, shown ? "Show" : "Hide", [&](const Model& model) {
      return restyle(model, tree_.objects_in(node), [&](Index /*i*/, Item& o) { o.hidden = !shown; });
    });
  }
  ImGui::SameLine();
  Node first = node;
  while (first.is_group) first = tree_.children(first.index).front();
  draw_color_button(
      editing, first.index, [&] { return tree_.objects_in(node); }, ImGui::GetFrameHeight());
  ImGui::SameLine();
  if (renaming_ != node) return draw_label(editing, node, hidden);

  if (std::exchange(focus_name_, false)) ImGui::SetKeyboardFocusHere();
  ImGui::SetNextItemWidth(-FLT_MIN);
  (node.is_group ? draw_group_name_field : draw_name_field)(editing, node.index, "##rename");
  if (ImGui::IsItemDeactivated()) renaming_.reset();
}

void Outliner::draw_menu(const CommandRunner& runner) {
  if (std::exchange(opens_menu_, false)) ImGui::OpenPopup("object menu");
  if (!ImGui::BeginPopup("object menu")) return;
  draw_object_items(runner);
  ImGui::EndPopup();
}

void Outliner::draw(const CommandRunner& runner, Editing& editing, bool& wants_to_rename, float height) {
  const Model& model = editing.model();
  refresh(editing);
  ImGui::BeginChild("objects", {0, height}, true);
  ImGui::PushStyleVar(ImGuiStyleVar_FramePadding, {0, 0});
  if (model.object_count() == 0) paragraph("No objects yet");
  if (const Index active = editing.selection().active_object();
      std::exchange(followed_, active) != active && active != no_index) {
    // A group that is selected whole stands for its objects.
    Node node{active, false};
    while (selected_.size() > 1 && GroupTree::holder_of(model.content(), node) != no_index &&
           whole_[GroupTree::holder_of(model.content(), node)])
      node = {GroupTree::holder_of(model.content(), node), true};
    reveal(model, node, height);
    clicked_.reset();
  }
  if (std::exchange(wants_to_rename, false) && !editing.selection().empty()) {
    renaming_ = node_to_rename(editing);
    focus_name_ = true;
    reveal(model, *renaming_, height);
  }
  ImGuiListClipper clipper;
  clipper.Begin(static_cast<int>(rows_.size()), ImGui::GetTextLineHeightWithSpacing());
  while (clipper.Step()) {
    for (int i = clipper.DisplayStart; i < clipper.DisplayEnd; ++i) {
      ImGui::PushID(static_cast<int>(2 * rows_[i].node.index + (rows_[i].node.is_group ? 1 : 0)));
      draw_row(editing, rows_[i]);
      ImGui::PopID();
    }
  }
  ImGui::PopStyleVar();
  ImGui::EndChild();
  draw_menu(runner);
}

}  // namespace patchlab
