// The menus, made from the list of commands.
#include <GLFW/glfw3.h>

#include "app/actions/commands.h"
#include "app/actions/files.h"
#include "app/ui/bars.h"
#include "app/ui/widgets.h"

namespace patchlab {
namespace {

using Commands = std::span<const Command>;

bool begin_menu(const App& app, const std::string& label, bool enabled = true) {
  const bool open = ImGui::BeginMenu(label.c_str(), enabled);
  if (!open) label_item("menu " + label);
  if (open && was_pressed(app, GLFW_KEY_ESCAPE)) ImGui::CloseCurrentPopup();
  return open;
}

void draw_recent_files(App& app) {
  if (!begin_menu(app, "Open recent", !app.settings.recent_files.empty())) return;
  for (const std::string& path : std::vector(app.settings.recent_files)) {  // a copy, since opening reorders them
    ImGui::PushID(path.data(), path.data() + path.size());
    if (selectable_text(path, false))
      attempt(app, [&] { after_saving_edits(app, [path](App& a) { open_files(a, {path}); }); });
    ImGui::PopID();
  }
  ImGui::EndMenu();
}

void draw_item(App& app, const Command& command) {
  const Document& document = app.editor.document();
  const std::string step = command.label == "Undo"   ? document.undo_label()
                           : command.label == "Redo" ? document.redo_label()
                                                     : "";
  const std::string label = command.label + (step.empty() ? "" : ": " + step);
  const std::string keys = command.keys.empty() ? "" : describe(command.keys[0]);
  const bool clicked =
      ImGui::MenuItem(label.c_str(), keys.c_str(), command.checked && command.checked(app), command.is_enabled(app));
  label_item("item " + command.label, command.help);
  if (clicked) run_command(app, command);
  if (command.label == "Open...") draw_recent_files(app);
}

// The commands all lie in or under the menu whose path is `prefix` characters long.
void draw_items(App& app, Commands list, std::size_t prefix) {
  for (auto first = list.begin(); first != list.end();) {
    if (first->starts_group) ImGui::Separator();
    if (first->menu.size() < prefix) {
      draw_item(app, *first++);
      continue;
    }
    const std::string path = first->menu.substr(0, first->menu.find('/', prefix));
    const auto last = std::find_if(first, list.end(), [&](const Command& c) { return !c.menu.starts_with(path); });
    if (begin_menu(app, path.substr(prefix))) {
      draw_items(app, {first, last}, path.size() + 1);
      ImGui::EndMenu();
    }
    first = last;
  }
}

}  // namespace

void draw_menu_bar(App& app, Rect& free) {
  if (!ImGui::BeginMainMenuBar()) return;
  draw_items(app, commands(), 0);
  free.min.y += ImGui::GetWindowHeight();
  ImGui::EndMainMenuBar();
}

}  // namespace patchlab
