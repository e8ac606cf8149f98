#include "patchlab/tessellation/shared_plans.h"

#include <algorithm>

#include "patchlab/geometry/transform.h"
#include "patchlab/tessellation/margin.h"
#include "patchlab/tessellation/splitter.h"

namespace patchlab {
namespace {

// Triangles go with the scale, so finer steps waste fewer. But they take more plans, and a use changes its plan more
// often, so a part with few uses in view takes only every fourth step.
constexpr double steps_in_a_doubling = 16;
constexpr int stride_for_few_uses = 4;
constexpr std::size_t uses_for_every_step = 2048;
// In pixels. A shared plan takes about twice the triangles, which for a larger use costs more than planning it alone,
constexpr double largest_shared = 256;
// unless more uses of the part than this are in view. Then any that fits the screen shares.
constexpr std::size_t most_planned_alone = 32;
// Below this many pixels, a smaller scale saves no triangles.
constexpr double smallest_planned = 1;
// A single use's plan has this much to spare, which covers most of what an orbit does to the scale,
constexpr double steady_margin = 1.1;
// and is kept until it has this much.
constexpr double most_steady_excess = 1.35;
// In diagonals of the view. The part's diagonal is taken at the scale of its nearest corner, which overstates it.
constexpr double largest_steady = 1.5;

}  // namespace

double magnification_in(const View& view, const Box& box) {
  if (view.orthographic) return view.focal;
  const double nearest = depths_of(view, box).nearest;
  if (!(nearest > 0)) return infinity;
  // Off the axis an error in depth shows too, by the slope of the line of sight.
  const double off_axis = glm::length(Vec2(view.to_view(box.centre()))) + box.diagonal() / 2;
  const double slope = std::min(off_axis / nearest, glm::length(view.size) / (2 * view.focal));
  return view.focal / nearest * std::hypot(1, slope);
}

std::vector<UseInView> uses_in_view(const Model& model, const View& view) {
  std::vector<UseInView> found{{no_index}};
  std::vector<std::size_t> counts(model.part_count(), 0);
  const Frustum frustum = Splitter::frustum_of(view);
  model.use_tree().search_regions([&](const Box& box) { return frustum.classify(box); },
                                  [&](Index number) {
                                    const Use& use = model.uses()[number];
                                    if (use.hidden || model.part(use.part).object_count() == 0) return;
                                    found.push_back({number});
                                    ++counts[use.part];
                                  });
  // Not by depth, which gains nothing on llvmpipe and would make coincident faces of equal rank flicker.
  std::sort(found.begin() + 1, found.end(), [](const UseInView& a, const UseInView& b) { return a.use < b.use; });
  for (UseInView& seen : std::span(found).subspan(1)) {
    const Use& use = model.uses()[seen.use];
    const double size = model.part(use.part).tree().bounds().diagonal();
    const double scale = magnification_in(view, model.use_tree().box(seen.use)) * scale_of(use.placement);
    const double largest = counts[use.part] > most_planned_alone ? glm::length(view.size) : largest_shared;
    if (!(counts[use.part] > 1 && size > 0 && scale * size <= largest)) continue;
    const int stride = counts[use.part] < uses_for_every_step ? stride_for_few_uses : 1;
    const double steps = steps_in_a_doubling * std::log2(std::max(scale, smallest_planned / size));
    seen.scale_step = stride * static_cast<int>(std::ceil(steps / stride));
  }
  return found;
}

double scale_of_step(int scale_step) { return std::exp2(scale_step / steps_in_a_doubling); }

std::optional<double> SteadyScale::follow(const Model& part, const View& view) {
  constexpr double rounding = 1e-6;
  const auto scale_at_target = [](const View& v) { return v.pixels_per_unit(v.target_depth); };
  if (view_ && *view_ != view) is_zooming_ = std::abs(scale_at_target(view) / scale_at_target(*view_) - 1) > rounding;
  view_ = view;
  const Box hull = part.tree().bounds();
  const double needed = std::max(magnification_in(view, hull), smallest_planned / hull.diagonal());
  if (scale_ && needed <= *scale_ && *scale_ <= most_steady_excess * needed) return scale_;
  const bool fits = needed * hull.diagonal() <= largest_steady * glm::length(view.size);
  return scale_ = fits && !is_zooming_ ? std::optional(steady_margin * needed) : std::nullopt;
}

View view_at_scale(const Model& part, double scale) {
  const Box hull = part.tree().bounds();
  const double side = std::ceil(scale * hull.diagonal()) + 2;
  View view({.orthographic = true}, side, side);
  view.eye = hull.centre() - hull.diagonal() * view.forward;
  view.target_depth = hull.diagonal();
  view.focal = scale;
  return view;
}

}  // namespace patchlab
