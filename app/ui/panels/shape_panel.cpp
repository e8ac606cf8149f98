// The active object's name and colour, above the tools for its kind.
#include "app/ui/commands/commands.h"
#include "app/ui/panels/object_fields.h"
#include "app/ui/panels/sidebar.h"
#include "app/ui/widgets/widgets.h"

namespace patchlab {

void draw_shape_panel(const CommandRunner& runner, Editing& editing, ShapeOptions& options, bool& knot_lines) {
  if (editing.selection().empty())
    return paragraph("Select an object to split, raise, grow or revolve it. The Add menu makes new ones.");
  const Index object = editing.selection().active_object();
  draw_color_button(
      editing, object, [&] { return editing.selection().targets(); }, ImGui::GetFrameHeight());
  ImGui::SameLine();
  ImGui::SetNextItemWidth(-FLT_MIN);
  draw_name_field(editing, object, "##name");

  if (editing.model().object(object).recipe) return draw_live_tools(runner, editing, object);
  if (editing.model().object(object).shape.is_curve()) {
    draw_surface_buttons(runner, {"Extrude", "Loft", "Sweep", "Pipe", "Next section"});
  } else if (editing.model().object(object).shape.as<Revolution>() == nullptr) {
    draw_surface_buttons(runner, {"Cap", "Thicken..."});
  }
  editing.model().object(object).shape.visit(
      [&](const Net&) { draw_patch_tools(editing, object, options); },
      [&](const Spline&) { draw_curve_tools(runner, editing, object, options); },
      [&](const Revolution&) { draw_curve_tools(runner, editing, object, options); },
      [&](const Nurbs&) { draw_nurbs_tools(runner, editing, object, options, knot_lines); });
  for (const char* label : {"Morph between two...", "Join two curves"}) {
    const Command& command = find_command("Object", label);
    if (runner.is_enabled(command) && button(label)) runner.run(command);
  }
}

}  // namespace patchlab
