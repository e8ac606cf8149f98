// The gizmo's tool and the rules that moving keeps to.
#include "app/ui/bars.h"
#include "app/ui/widgets.h"

namespace patchlab {
namespace {

// A drop-down that is as wide as its longest item, and wraps with the rest.
template <class Value>
bool compact_choice(const char* id, Value& value, std::initializer_list<const char*> items, std::string_view help) {
  float width = 0;
  for (const char* item : items) width = std::max(width, button_width(item) + ImGui::GetFrameHeight());
  flow(width);
  ImGui::SetNextItemWidth(width);
  return choice(id, value, std::span(items), help);
}

void draw_tools(Tools& tools) {
  const auto tool = [&](Tool which, const char* label, const char* help) {
    if (which != Tool::move) ImGui::SameLine(0, em(0.1));
    if (toggle_button(label, tools.tool == which, help)) tools.tool = which;
  };
  tool(Tool::move, "Move", "The gizmo moves the selection (G)");
  tool(Tool::rotate, "Rotate", "The gizmo rotates the selection (R)");
  tool(Tool::scale, "Scale", "The gizmo scales the selection (S)");
  tool(Tool::normal, "Normal", "Points move along the surface's normal (N)");
}

}  // namespace

void draw_toolbar(Tools& tools, Settings& settings, MoveRules& rules, Rect& free) {
  // It wraps in a narrow window, so its height is the last frame's.
  float& height = *ImGui::GetStateStorage()->GetFloatRef(ImGui::GetID("toolbar height"), em(2));
  ImGui::PushStyleVar(ImGuiStyleVar_WindowPadding, {em(0.5), em(0.25)});
  begin_pane("toolbar", {free.min, {free.max.x, free.min.y + height}});
  ImGui::PopStyleVar();
  free.min.y += height;
  draw_tools(tools);
  compact_choice(
      "##Seams", settings.seams, {"Seams: free", "Seams: welded", "Seams: G1", "Seams: C1"},
      "What moving a point keeps.\nFree: nothing, so seams can open.\nWelded: points that coincide move as one.\n"
      "G1: smooth seams stay smooth, as the points across them follow.\nC1: the same, with equal derivatives.");
  std::optional<int>& axis = rules.mirror_axis;
  if (int index = axis.value_or(-1) + 1;
      compact_choice("##Mirror", index, {"No mirror", "Mirror x", "Mirror y", "Mirror z"},
                     "Repeats each move across the plane where that coordinate is 0")) {
    axis = index == 0 ? std::nullopt : std::optional(index - 1);
  }
  compact_choice("##Snap", settings.snap, {"No snap", "Snap: grid", "Snap: points"},
                 "Holding " + control_name() + " while you drag turns it on or off");
  // The View menu has these too, so they are not worth a second row.
  const auto spare_toggle = [](const char* label, bool& on, const char* help) {
    if (ImGui::GetItemRectMax().x + button_width(label) + em(0.6) > ImGui::GetWindowWidth()) return;
    ImGui::SameLine();
    if (toggle_button(label, on, help)) on = !on;
  };
  spare_toggle("Net", settings.net, "Show the control net (T)");
  spare_toggle("Profile", tools.profile_open, "Draw and edit a curve or a lathe's profile (P)");
  height = std::round(ImGui::GetItemRectMax().y - ImGui::GetWindowPos().y + em(0.3));
  ImGui::End();
}

}  // namespace patchlab
