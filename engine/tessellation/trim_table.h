// A cut patch's region as the texels that trim.glsl tests each pixel against.
#pragma once

#include "patchlab/geometry/trim/trim_region.h"
#include "patchlab/tessellation/model_space.h"

namespace patchlab {

// How far the table's outline may be from the region's, as a share of the patch: half of float's last digit.
constexpr double trim_table_error = 3e-8;

// Appends the table, and returns how many cells it has each way.
int encode_trim(const TrimRegion& region, std::vector<Texel>& texels);

}  // namespace patchlab
