// Carries trim curves from a surface's angles to the parameters of its rational form.
#pragma once

#include "patchlab/geometry/construct/lowered.h"
#include "patchlab/geometry/trim/arc.h"

namespace patchlab {

// Exact where the parameters are the same, and for a line along u or v. Any other curve is fitted to this share of the
// surface. A billionth is a thousandth of a pixel in a 1,000-fold close-up.
std::vector<TrimSegment> mapped_segments(std::span<const Bezier> segments, const LoweredSheet& sheet,
                                         double share = 1e-9);

}  // namespace patchlab
