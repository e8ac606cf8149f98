// Compares the pixels of a picture with CPU ray casts at the true surface.
#pragma once

#include <map>

#include "patchlab/model/topology/seams.h"
#include "patchlab/render/renderer.h"

namespace patchlab {

// A pixel near an outline, a crease or a grazing surface could rightly go either way, and counts as neither.
struct WrongPixels {
  static constexpr std::size_t most = 1000;  // each costs several rays, so counting stops here

  std::size_t missing = 0;  // show nothing, or something further away, where there is a surface or curve
  std::size_t stray = 0;    // show something where there is none
};

// By part, as Model::part counts them: the edges at which a visible surface ends, in the order of their patches.
using FreeEdges = std::map<Index, std::vector<EdgeSpan>>;

// Draws the frame.
WrongPixels check_coverage(Renderer& renderer, const Frame& frame, const FreeEdges& free_edges);

}  // namespace patchlab
