#include "app/state/analysis.h"

#include "patchlab/io/pose.h"

namespace patchlab {
namespace {

bool is_quick_to_analyse(const Model& model) {
  constexpr std::size_t most_points = 2000;
  std::size_t points = model.uses().size();
  for (Index k = 0; k <= model.part_count(); ++k) {
    const Model& part = model.part(k < model.part_count() ? k : no_index);
    for (Index p = 0; p < part.patch_count() && points <= most_points; ++p) points += part.patch(p).points.size();
  }
  return points <= most_points;
}

Analysis::Findings analyse(const Model& model, const SeamTolerances& tolerances,
                           const std::optional<Subset>& to_measure, const PartSeams& earlier, Cancel cancel) {
  Analysis::Findings found{model.revision(), tolerances, PartSeams(model, tolerances, &earlier, cancel)};
  if (!to_measure || is_set(cancel)) return found;
  const Model chosen = (to_measure->empty() ? model : model.only(*to_measure)).only_visible();
  const Measures measures = measure(chosen, tolerances.gap, cancel);
  if (is_set(cancel)) return found;
  constexpr double shown_share = 1e-6;  // Inspect gives five digits
  found.measured = {*to_measure, measures, export_bounds(chosen, shown_share), duplicated_objects(model)};
  return found;
}

}  // namespace

const Analysis::Measured* Analysis::measured(const Model& model, const Subset& subset) const {
  const std::optional<Measured>& latest = findings_.measured;
  return findings_.revision == model.revision() && latest && latest->subset == subset ? &*latest : nullptr;
}

void Analysis::request(const Model& model, const std::optional<Subset>& to_measure, bool in_gesture) {
  const std::optional<Subset> subset = in_gesture ? std::nullopt : to_measure;
  if (findings_.revision == model.revision() && findings_.tolerances == tolerances &&
      (!subset || measured(model, *subset) != nullptr))
    return;
  if (busy()) {
    if (revision_in_work_ != model.revision() || (subset_in_work_ && subset_in_work_ != subset)) cancel_ = true;
  } else if (is_quick_to_analyse(model)) {
    findings_ = analyse(model, tolerances, subset, findings_.seams, nullptr);
    ++stamp_;
  } else if (!in_gesture) {
    cancel_ = false;
    revision_in_work_ = model.revision();
    subset_in_work_ = subset;
    // The copy shares the model's data.
    task_.start([this, copy = model, wanted = tolerances, subset, earlier = findings_.seams] {
      return analyse(copy, wanted, subset, earlier, &cancel_);
    });
  }
}

bool Analysis::collect() {
  if (!task_.finished()) return false;
  Findings found = task_.take();
  if (!cancel_) findings_ = std::move(found);
  ++stamp_;
  return true;
}

}  // namespace patchlab
