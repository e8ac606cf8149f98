// The strips that close the cracks between faces, whose triangles cannot share vertices.
#pragma once

#include "patchlab/model/model.h"
#include "patchlab/scene/view.h"
#include "patchlab/tessellation/plan.h"

namespace patchlab {

// A quadrilateral that is shaded like a stretch of one patch's rim.
struct Ribbon {
  std::array<Vec3, 4> corners;  // two at its start, then two at its stop
  std::array<Vec3, 2> normals;  // at its start and stop
  std::array<Vec2, 2> uvs;
  Index patch;
};

// A ribbon along each shared rim covers what its face's triangles may fall short by. Where the rims themselves are
// visibly apart, a bridge joins them. Returns GapLimit::bridged if one is wider than the gap.
GapLimit plan_ribbons(const Model& model, const View& view, double gap,
                      const std::function<void(const Ribbon&)>& visit);

}  // namespace patchlab
