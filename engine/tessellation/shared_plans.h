// Decides which uses of a part are planned for every direction at once. Such a plan depends only on how large the part
// looks, so uses can share it.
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

// In pixels for each unit of the part.
double scale_of_step(int scale_step);

// The scale of a plan that serves one use for a whole orbit.
class SteadyScale {
 public:
  // For a view in the part's coordinates. There is none if much of the part may be out of view, or from a zoom until
  // the camera next turns, since each notch of the wheel would end the plan.
  std::optional<double> follow(const Model& part, const View& view);

 private:
  std::optional<View> view_;
  bool is_zooming_ = false;
  std::optional<double> scale_;
};

// A parallel view of the whole part, to plan it for with `Lifetime::any_direction`. The plan then keeps the gap for
// each use that has at most this scale.
View view_at_scale(const Model& part, double scale);

}  // namespace patchlab
