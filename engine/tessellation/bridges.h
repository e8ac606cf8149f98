// The strips that join faces whose coedges are visibly apart in their file.
#pragma once

#include "patchlab/model/model.h"
#include "patchlab/scene/view.h"
#include "patchlab/tessellation/plan.h"

namespace patchlab {

// Coedges that are this share of the gap apart get a bridge. Skirts would cover five times that, but gaps are sampled.
constexpr double bridged_share = 0.1;

// A quadrilateral that is shaded like the stretch of one patch's coedge between two points.
struct Bridge {
  std::array<Vec3, 4> corners;  // two at its start, then two at its stop
  CoedgePoint from;
  CoedgePoint to;
};

// For these edges. Returns GapLimit::bridged if one is wider than the gap.
GapLimit plan_bridges(const Model& model, const View& view, double gap, Lifetime lifetime, std::span<const Index> edges,
                      const std::function<void(const Bridge&)>& visit);

}  // namespace patchlab
