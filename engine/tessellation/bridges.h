// The strips that join faces whose rims are visibly apart in their file.
#pragma once

#include "patchlab/model/model.h"
#include "patchlab/scene/view.h"
#include "patchlab/tessellation/plan.h"

namespace patchlab {

// Rims that are this share of the gap apart get a bridge. Ribbons would cover five times that, but gaps are sampled.
constexpr double bridged_share = 0.1;

// A quadrilateral that is shaded like the stretch of one patch's rim between two points.
struct Bridge {
  std::array<Vec3, 4> corners;  // two at its start, then two at its stop
  RimPoint from;
  RimPoint to;
};

// For these stitches. Returns GapLimit::bridged if one is wider than the gap.
GapLimit plan_bridges(const Model& model, const View& view, double gap, std::span<const Index> stitches,
                      const std::function<void(const Bridge&)>& visit);

}  // namespace patchlab
