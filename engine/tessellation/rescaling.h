// Fits a lasting plan to another magnification without measuring its patches again. A notch of the wheel ends all
// plans at once, and measuring is most of their cost.
#pragma once

#include "patchlab/tessellation/ring_spans.h"

namespace patchlab {

// What is left to do for a piece.
enum class Rescaled : std::uint8_t { keeps_levels, needs_levels, needs_measuring };

// Changes the piece's steps to suit errors that look `growth` times as large.
Rescaled rescale(Piece& piece, float growth, const RingSpans& spans);

}  // namespace patchlab
