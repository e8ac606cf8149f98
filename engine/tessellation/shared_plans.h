// Decides which uses of a part share one plan. Such a plan depends only on how large the part looks.
#pragma once

#include "patchlab/model/model.h"
#include "patchlab/scene/view.h"

namespace patchlab {

// A use in view, and the plan that it is drawn with.
struct UseInView {
  Index use;                      // `no_index` for the scene's own objects
  std::optional<int> scale_step;  // of a shared plan; none if the use is planned for the view itself
};

// The most pixels that an error of one unit can span anywhere in the box. Infinite if the box reaches the eye.
double magnification_in(const View& view, const Box& box);

// Those that are not hidden, in order. The scene's own objects always come first.
std::vector<UseInView> uses_in_view(const Model& model, const View& view);

// A parallel view of the whole part, to plan it for with `Lifetime::any_direction`. The plan then keeps the gap for
// each use that has this step.
View view_for_sharing(const Model& part, int scale_step);

}  // namespace patchlab
