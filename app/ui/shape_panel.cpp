// The active object's name and colour, above the tools for its kind.
#include "app/actions/commands.h"
#include "app/ui/sidebar.h"
#include "app/ui/widgets.h"

namespace patchlab {

void draw_shape_panel(App& app, ShapeOptions& options) {
  if (app.selection().empty())
    return paragraph("Select an object to split, raise, grow or revolve it. The Add menu makes new ones.");
  const Index object = app.selection().active_object();
  draw_color_button(app, app.selection().targets(), ImGui::GetFrameHeight());
  ImGui::SameLine();
  ImGui::SetNextItemWidth(-FLT_MIN);
  draw_name_field(app, object, "##name");

  if (std::holds_alternative<Net>(app.model().object(object).shape)) {
    draw_patch_tools(app, object, options);
  } else {
    draw_curve_tools(app, object, options);
  }
  for (const char* label : {"Morph between two...", "Join two curves"}) {
    const Command& command = find_command("Object", label);
    if (command.is_enabled(app) && button(label)) run_command(app, command);
  }
}

}  // namespace patchlab
