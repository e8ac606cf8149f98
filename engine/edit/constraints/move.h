// Moves control points, and with them those that must follow to keep welds, smoothness and symmetry.
#pragma once

#include "patchlab/edit/constraints/ties.h"
#include "patchlab/edit/history/change.h"
#include "patchlab/edit/interaction/selection.h"

namespace patchlab {

struct MoveRules {
  SeamMode seams = SeamMode::welded;
  std::optional<int> mirror_axis;  // edits repeat across the plane on which this coordinate is 0
};

struct PointMove {
  PointRef point;
  Vec3 to;  // for a point at infinity, its new direction
};

// Of moves that contradict each other, the first wins.
Change move_points(const Model& model, std::span<const PointMove> moves, const MoveRules& rules);

// An affine map of the selected points or, with none, of the selected objects, their axes and the selected uses.
Change transform_selection(const Model& model, const Selection& selection, const Mat4& matrix, const MoveRules& rules);

// The surface's normal where this point pulls hardest. On a curve it points away from the centre of curvature.
Vec3 normal_at(const Model& model, PointRef point);
Change move_along_normals(const Model& model, std::span<const PointRef> points, double distance,
                          const MoveRules& rules);

// Welded points of nets change in proportion, and in G1 and C1 so do those across a seam. Other curves keep theirs.
Change set_weights(const Model& model, std::span<const PointRef> points, double weight, const MoveRules& rules);

}  // namespace patchlab
