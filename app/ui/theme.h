// The interface's font, colours and spacing.
#pragma once

namespace patchlab {

// Rebuilds ImGui's style and font atlas. `pixel_ratio` is framebuffer pixels for each of the window's units.
void apply_theme(double scale, double pixel_ratio);

}  // namespace patchlab
