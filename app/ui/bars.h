// The strips around the viewport, and the notices over it.
#pragma once
#include "app/state/files.h"
#include "app/state/shown_scene.h"
#include "app/ui/commands/commands.h"

namespace patchlab {

// Each takes its strip off the free rectangle.
void draw_menu_bar(const CommandRunner& runner, Files& files, Rect& free);
void draw_status_bar(const ShownScene& scene, bool exporting, Rect& free);
void draw_toolbar(const CommandRunner& runner, const ShownScene& scene, Tool& tool, Settings& settings,
                  MoveRules& rules, Rect& free);

void draw_notices(Notices& notices, const Rect& viewport, bool& shows_open_edges);

// Items for a popup, each named by its menu and label. An empty pair is a separator.
void draw_command_items(const CommandRunner& runner, std::initializer_list<std::pair<const char*, const char*>> items);
// Those for the selected objects.
void draw_object_items(const CommandRunner& runner);

// Empty unless the net is switched on and yet none shows.
std::string why_no_net(const ShownScene& scene);

}  // namespace patchlab
