#include "patchlab/render/passes/part_store.h"

#include <algorithm>

#include "patchlab/geometry/transform.h"
#include "patchlab/tessellation/margin.h"

namespace patchlab {
namespace {

// The use in which the GPU's rounding shows most. It decides where the part's origin lies.
Index most_magnified(const Frame& frame, std::span<const UseInView> uses) {
  const auto magnification = [&](const UseInView& seen) {
    if (seen.scale_step || seen.use == no_index) return 0.0;
    const Box& hull = frame.model->use_tree().box(seen.use);
    const double distance = glm::distance(frame.view.eye, glm::clamp(frame.view.eye, hull.min, hull.max));
    return scale_of(frame.model->uses()[seen.use].placement) / std::max(distance, frame.view.target_depth);
  };
  return std::ranges::max_element(uses, {}, magnification)->use;
}

Frame for_every_direction(const Frame& frame, const Model& part, double scale) {
  return {.model = &part,
          .view = view_at_scale(part, scale),
          .gap = frame.gap,
          .shading = {frame.shading.mode},
          .lifetime = Lifetime::any_direction};
}

}  // namespace

// `frame` is in the part's coordinates, and so is the result.
DepthRange PartStore::update_plan(UsePlan& plan, const Frame& frame, Programs programs, gl::Uploader& uploader,
                                  FrameStats& stats) {
  const Model& part = *frame.model;
  // These modes show the patches' own triangles, or evaluate the patch at each pixel.
  const bool needs_patches = frame.shading.mode == ShadingMode::wireframe || is_inspection(frame.shading.mode);
  const bool may_be_steady =
      frame.lifetime == Lifetime::lasting && !needs_patches && shortcuts.gain_from_fitting(frame);
  const std::optional<double> steady = may_be_steady ? plan.steady_scale.follow(part, frame.view) : std::nullopt;
  const Frame planned = steady ? for_every_direction(frame, part, *steady) : frame;
  const Planner::Outcome& outcome =
      plan.planner.plan({part, subpatches.records(), subpatches.space(), planned.view, frame.gap, planned.lifetime});
  plan.pieces.update(part, subpatches, shortcuts, plan.planner.clusters(), outcome,
                     frame.lifetime == Lifetime::one_view ? Programs::general : programs, uploader);
  uploader.flush();
  plan.close_up.reset();
  if (outcome.precision == Precision::close_up)
    plan.close_up = close_up_space(frame.view, outcome.depths, subpatches.space().scale);
  const TurnedSpace space = plan.close_up.value_or(TurnedSpace{subpatches.space()});
  stats.limit =
      std::max({stats.limit, outcome.limit, plan.coedges.update(frame, space, subpatches, shortcuts, uploader)});
  stats.planned_subpatches += outcome.planned_subpatches;
  plan.polygons = needs_patches || plan.close_up ? Shortcuts::Polygons{}
                                                 : shortcuts.polygons_for(planned, subpatches, plan.planner.clusters());
  if (plan.polygons.store != nullptr) {
    for (const PolygonStore::Run& run : plan.polygons.store->runs())
      stats.triangles += plan.uses.size() * run.triangles;
  }
  for (const RunStore::Draws& draws : plan.pieces.draws()) {
    if (!plan.draws(PieceKind::numbered(draws.kind))) continue;
    for (std::size_t run = 0; run < draws.counts.size(); ++run) {
      stats.pieces += plan.uses.size() * draws.counts[run];
      stats.triangles += plan.uses.size() * PieceStore::triangles_in(draws, run);
    }
  }
  return steady ? depths_of(frame.view, part.tree().bounds()) : outcome.depths;
}

void PartStore::list_batches(UsePlan& plan, const Frame& frame, bool is_shared, UseStore& use_store) const {
  plan.batches.clear();
  // The inspection modes evaluate the patch in its part's coordinates.
  if (is_shared && !is_inspection(frame.shading.mode))
    return use_store.add_together(frame, plan.uses, subpatches.space(), plan.batches);
  for (const Index use : plan.uses) {
    const Frame within = frame_within(frame, use);
    const bool is_around_eye = !frame.view.orthographic && shortcuts.is_in_a_solid(*within.model, within.view.eye);
    plan.batches.push_back(use_store.add_alone(frame, use, is_around_eye));
  }
}

void PartStore::update(const Frame& frame, Index part, std::span<const UseInView> uses, UseStore& use_store,
                       Programs programs, gl::Uploader& uploader, FrameStats& stats) {
  const Model& model = frame.model->part(part);
  if (!uses.empty() && shortcuts.update(model, frame.lifetime)) plans.clear();
  for (auto& [key, plan] : plans) plan.uses.clear();
  for (const auto& [use, step] : uses) {
    const PlanKey key = step ? PlanKey(no_index, *step) : PlanKey(use, 0);
    if (!plans.contains(key)) plans.emplace(key, UsePlan{fresh_});
    plans.at(key).uses.push_back(use);
  }
  std::erase_if(plans, [](const auto& entry) { return entry.second.uses.empty(); });
  if (uses.empty()) return;

  stats.uploaded_subpatches +=
      subpatches.update(model, frame_within(frame, most_magnified(frame, uses)).view, frame.gap, uploader);
  if (frame.lifetime == Lifetime::lasting &&
      std::exchange(programs_generation_, model.generation()) != model.generation())
    programs_to_come = possible_programs(model, subpatches, programs);
  trims.update(model);
  marks.update(frame, part, uploader);
  for (auto& [key, plan] : plans) {
    const bool is_shared = key.first != plan.uses[0];
    list_batches(plan, frame, is_shared, use_store);
    if (!is_shared) {
      const DepthRange depths = update_plan(plan, frame_within(frame, key.first), programs, uploader, stats);
      const double scale = scale_of(frame.model->placed(key.first).use.placement);
      stats.depths.add({scale * depths.nearest, scale * depths.farthest});
      continue;
    }
    update_plan(plan, for_every_direction(frame, model, scale_of_step(key.second)), programs, uploader, stats);
    for (const Index use : plan.uses) stats.depths.add(depths_of(frame.view, frame.model->use_tree().box(use)));
  }
  shortcuts.drop_idle_polygons();
}

}  // namespace patchlab
