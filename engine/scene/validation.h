// What makes each kind of shape drawable. Each throws Error with the reason.
#pragma once

#include "patchlab/geometry/nurbs.h"
#include "patchlab/scene/scene.h"

namespace patchlab {

void validate_point(const ControlPoint& p);
void validate_net(const Net& net);
void validate_spline(const Spline& spline);
void validate_revolution(const Revolution& revolution);
// Leaves the denominator to the spans, of which an edit touches only a few.
void validate_knots_and_points(const Nurbs& nurbs);

}  // namespace patchlab
