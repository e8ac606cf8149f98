// Carries trim curves from a surface's angles to the parameters of its rational form.
#pragma once

#include "patchlab/geometry/construct/lowered.h"
#include "patchlab/geometry/trim/arc.h"

namespace patchlab {

// Exact where the parameters are the same, and for a line along u or v. Any other curve is fitted to a billionth of the
// surface, a thousandth of a pixel in a 1,000-fold close-up.
std::vector<TrimSegment> mapped_segments(std::span<const Bezier> segments, const LoweredSheet& sheet);

}  // namespace patchlab
