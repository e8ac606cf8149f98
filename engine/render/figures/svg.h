// A frame as SVG: curves, overlays and text as vectors, over an image of the surfaces.
#pragma once

#include "patchlab/render/renderer.h"

namespace patchlab {

// The frame must have `is_vector` set. `samples` is as for `Renderer::render`.
std::string render_svg(Renderer& renderer, const Frame& frame, int samples);

}  // namespace patchlab
