#include "app/ui/panels/object_fields.h"

#include <GLFW/glfw3.h>
#include <imgui.h>
#include <imgui_stdlib.h>

#include "app/ui/widgets/number_fields.h"
#include "app/ui/widgets/widgets.h"
#include "patchlab/edit/operations/group_ops.h"
#include "patchlab/edit/operations/object_ops.h"
#include "patchlab/edit/operations/use_ops.h"
#include "patchlab/scene/uses.h"

namespace patchlab {

Color color_of(const Model& whole, const Subset& subset) {
  const bool is_use = subset.objects.empty();
  const auto [part, use, number] = whole.placed(is_use ? subset.uses[0] : subset.within);
  if (is_use && (use.color || part.object_count() == 0)) return use.color.value_or(default_surface_color);
  const Item& first = part.object(is_use ? 0 : subset.objects[0]);
  return first.color.value_or(first.shape.is_curve() ? default_curve_color : default_surface_color);
}

void draw_color_button(Editing& editing, const Color& shown, const std::function<Subset()>& subset, float size) {
  ImVec4 shares = ImColor(im(shown));
  if (ImGui::ColorButton("colour", shares, ImGuiColorEditFlags_NoTooltip | ImGuiColorEditFlags_NoDragDrop,
                         {size, size}))
    ImGui::OpenPopup("colour");
  label_item("Colour", "Choose a colour");
  if (!ImGui::BeginPopup("colour")) return;
  const auto paint = [&](std::optional<Color> chosen) {
    amend(
        editing, "Colour", [&](const Model& model) { return set_color(model, subset(), chosen); }, Reach::whole);
  };
  ImGui::SetNextItemWidth(em(11));
  if (ImGui::ColorPicker3("##picker", &shares.x, ImGuiColorEditFlags_DisplayHex | ImGuiColorEditFlags_NoSidePreview)) {
    paint(color_of(shares));
  }
  if (button("Default")) paint(std::nullopt);
  if (was_pressed(GLFW_KEY_ESCAPE)) ImGui::CloseCurrentPopup();
  ImGui::EndPopup();
}

void draw_name_field(Editing& editing, const GroupTree::Node& node, Index within_use, const char* id) {
  const InternalScene& scene = editing.whole().placed(within_use).part.content();
  const Index i = node.index;
  const bool is_use = node.kind == GroupTree::Kind::use;
  std::string name = node.is_group() ? scene.groups[i].name : is_use ? scene.uses[i].name : scene.objects[i].name;
  const std::string hint = node.is_group() ? "group" : is_use ? use_name(scene, i) : name_of(scene, i);
  ImGui::PushID(static_cast<int>(i));
  note_characters(name);
  const bool changed = ImGui::InputTextWithHint(id, hint.c_str(), &name, ImGuiInputTextFlags_AutoSelectAll);
  ImGui::PopID();
  label_item("Name");
  if (!edited(editing, changed)) return;
  const auto rename = [&](const Model& model) {
    if (is_use) return rename_use(model, i, name);
    const Model& part = model.placed(within_use).part;
    return within(
        model, within_use,
        node.is_group() ? rename_group(part, i, name) : restyle(part, {&i, 1}, [&](Index, Item& o) { o.name = name; }));
  };
  amend(editing, "Rename", rename, Reach::whole);
}

}  // namespace patchlab
