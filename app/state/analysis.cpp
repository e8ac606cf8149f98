#include "app/state/analysis.h"

#include "patchlab/io/pose.h"
#include "patchlab/model/topology/orientation.h"

namespace patchlab {
namespace {

bool is_quick_to_analyse(const Model& model) {
  std::size_t points = 0;
  for (Index p = 0; p < model.patch_count() && points <= 2000; ++p) points += model.patch(p).points.size();
  return points <= 2000;
}

Analysis::Findings analyse(const Model& model, const SeamTolerances& tolerances, bool with_measures,
                           const std::atomic<bool>* cancel) {
  Analysis::Findings found{model.generation(), model.revision(), tolerances, report_seams(model, tolerances, cancel)};
  if (cancel != nullptr && *cancel) return {};
  found.flipped = orient(model, found.seams.seams, OpenShells::as_most_patches).flipped;
  if (!with_measures) return found;
  found.measures = measure(model, found.seams.seams, cancel);
  if (cancel != nullptr && *cancel) return {};
  constexpr double shown_share = 1e-6;  // Inspect gives five digits
  found.bounds = export_bounds(model, shown_share);
  found.duplicates = duplicated_objects(model);
  return found;
}

}  // namespace

void Analysis::request(const Model& model, bool with_measures, bool in_gesture) {
  with_measures = with_measures && !in_gesture;
  if (findings_.revision == model.revision() && findings_.tolerances == tolerances &&
      (findings_.measures || !with_measures))
    return;
  if (busy()) {
    if (revision_in_work_ != model.revision()) cancel_ = true;
  } else if (is_quick_to_analyse(model)) {
    findings_ = analyse(model, tolerances, with_measures, nullptr);
    ++stamp_;
  } else if (!in_gesture) {
    cancel_ = false;
    revision_in_work_ = model.revision();
    task_.start([this, copy = model, wanted = tolerances, with_measures] {
      return analyse(copy, wanted, with_measures, &cancel_);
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
