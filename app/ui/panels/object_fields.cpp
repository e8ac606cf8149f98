#include "app/ui/panels/object_fields.h"

#include <GLFW/glfw3.h>
#include <imgui.h>
#include <imgui_stdlib.h>

#include "app/ui/widgets/number_fields.h"
#include "app/ui/widgets/widgets.h"
#include "patchlab/edit/operations/group_ops.h"
#include "patchlab/edit/operations/object_ops.h"

namespace patchlab {

void draw_color_button(Editing& editing, Index shown, const std::function<std::vector<Index>()>& objects, float size) {
  const Item& first = editing.model().object(shown);
  const Color color = first.color.value_or(first.shape.is_curve() ? default_curve_color : default_surface_color);
  ImVec4 shares = ImColor(im(color));
  if (ImGui::ColorButton("colour", shares, ImGuiColorEditFlags_NoTooltip | ImGuiColorEditFlags_NoDragDrop,
                         {size, size}))
    ImGui::OpenPopup("colour");
  label_item("Colour", "Choose a colour");
  if (!ImGui::BeginPopup("colour")) return;
  const auto paint = [&](std::optional<Color> chosen) {
    amend(editing, "Colour", [&](const Model& model) {
      return restyle(model, objects(), [&](Index /*i*/, Item& o) { o.color = chosen; });
    });
  };
  ImGui::SetNextItemWidth(em(11));
  if (ImGui::ColorPicker3("##picker", &shares.x, ImGuiColorEditFlags_DisplayHex | ImGuiColorEditFlags_NoSidePreview)) {
    paint(color_of(shares));
  }
  if (button("Default")) paint(std::nullopt);
  if (was_pressed(GLFW_KEY_ESCAPE)) ImGui::CloseCurrentPopup();
  ImGui::EndPopup();
}

void draw_name_field(Editing& editing, Index object, const char* id) {
  std::string name = editing.model().object(object).name;
  const std::string hint = editing.model().name_of(object);
  ImGui::PushID(static_cast<int>(object));
  note_characters(name);
  const bool changed = ImGui::InputTextWithHint(id, hint.c_str(), &name, ImGuiInputTextFlags_AutoSelectAll);
  ImGui::PopID();
  label_item("Name");
  if (!edited(editing, changed)) return;
  amend(editing, "Rename", [&](const Model& model) {
    return restyle(model, {&object, 1}, [&](Index /*i*/, Item& o) { o.name = name; });
  });
}

void draw_group_name_field(Editing& editing, Index group, const char* id) {
  std::string name = editing.model().content().groups[group].name;
  note_characters(name);
  const bool changed = ImGui::InputText(id, &name, ImGuiInputTextFlags_AutoSelectAll);
  label_item("Name");
  if (edited(editing, changed))
    amend(editing, "Rename", [&](const Model& model) { return rename_group(model, group, name); });
}

}  // namespace patchlab
