// The current view as a frame to draw, a screenshot or a command line.
#pragma once

#include "app/state/app.h"

namespace patchlab {

struct PictureSettings {
  std::array<int, 2> size{};
  bool transparent = false;
  bool net = true;
  bool overlays = true;
};

// What the viewport shows, at its size in pixels.
PictureSettings viewport_picture(const App& app);

Shading current_shading(const App& app);
Overlays current_overlays(const App& app, const PictureSettings& picture);

// Builds the frame and hands it over. It is valid only during the call.
void with_frame(const App& app, const PictureSettings& picture, const std::function<void(const Frame&)>& use);

// Without a path, to the first free patchlab-NNN.png in the working folder.
void save_screenshot(App& app, const PictureSettings& picture, const std::filesystem::path& path = {});

// The `patchlab render` command that draws the same picture from the file.
std::string render_command_line(const App& app, const PictureSettings& picture);

}  // namespace patchlab
