#include "patchlab/render/planner.h"

#include "patchlab/render/splitter.h"

namespace patchlab {

bool Planner::choose_pieces(const Model& model, std::span<const FaceRecord> records, const ModelSpace& space,
                            const View& view, double gap) {
  plan_.pieces.clear();
  plan_.depths = {};
  plan_.limit = GapLimit::none;
  Splitter splitter(model, space, view, gap, plan_);
  visible_.clear();
  model.tree().search_regions([&](const Box& box) { return splitter.frustum().classify(box); },
                              [&](Index patch) { visible_.push_back(patch); });
  // In file order every later array is read front to back.
  if (visible_.size() > model.patch_count() / 16) {
    std::vector<bool> seen(model.patch_count(), false);
    for (const Index patch : visible_) seen[patch] = true;
    visible_.clear();
    for (Index patch = 0; patch < seen.size(); ++patch) {
      if (seen[patch]) visible_.push_back(patch);
    }
  }

  // The tight bound saves triangles but costs about a microsecond a face, which a crowded view cannot afford.
  const int most_rough_cells = visible_.size() > 10'000 ? 32 : 1;
  for (const Index patch : visible_) {
    if (model.is_hidden(patch)) continue;
    for (Index face = patch; face != no_index; face = model.quilt().next_face_of_patch(face)) {
      const FaceRecord& record = records[face];
      const double weld_shift = record.weld_shift / space.scale;
      if (splitter.try_add_roughly(face, model.tree().box(patch), record.bend, weld_shift, most_rough_cells)) continue;
      splitter.add(model.face_patch(face), {face}, weld_shift);
    }
  }
  return !splitter.over_budget();
}

const Plan& Planner::plan(const Model& model, std::span<const FaceRecord> records, const ModelSpace& space,
                          const View& view, double gap) {
  double afforded = gap;
  while (!choose_pieces(model, records, space, view, afforded) && afforded < 1e4) afforded *= 4;
  if (afforded > gap) plan_.limit = GapLimit::triangle_budget;
  stitcher_.stitch(model.quilt(), spans_, plan_);
  return plan_;
}

}  // namespace patchlab
