// The current view as a figure, a screenshot or a command line.
#pragma once

#include "app/figures/figure.h"
#include "app/state/files.h"
#include "app/state/shown_scene.h"

namespace patchlab {

// What the viewport shows, at its size in pixels.
FigureSettings viewport_settings(const ShownScene& scene);
Figure viewport_figure(const ShownScene& scene);

// The same view as a figure to keep: supersampled, and with no sign of the selection.
Figure figure_for(const ShownScene& scene, const FigureSettings& settings);

// The pair to morph is the selection, if that is two objects.
Animation animation_for(const ShownScene& scene, const FigureSettings& settings);

void save_figure(Renderer& renderer, Files& files, const Figure& figure, const std::filesystem::path& path);

// To the first free patchlab-NNN.png in the working folder.
void save_quick_screenshot(const ShownScene& scene, Renderer& renderer, Files& files);

// The `patchlab render` command that draws the same from the file.
std::string render_command_line(const ShownScene& scene, const Storage& storage, const FigureSettings& settings);

}  // namespace patchlab
