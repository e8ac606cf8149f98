#include "patchlab/model/analysis/part_seams.h"

#include <algorithm>

#include "patchlab/geometry/transform.h"

namespace patchlab {

PartSeams::PartSeams(const Model& model, const SeamTolerances& tolerances, const PartSeams* earlier, Cancel cancel) {
  for (const auto& [part, use, number] : model.placed_parts()) {
    const double scale = scale_of(use.placement);
    Entry& entry = by_generation_[part.generation()];
    if (!entry.report) {
      entry = {part.own_revision(), tolerances};
      entry.tolerances.gap /= model.largest_scale(use.part);
      const Entry* known =
          earlier != nullptr && earlier->is_current(part) ? &earlier->by_generation_.at(part.generation()) : nullptr;
      entry.report = known != nullptr && known->tolerances == entry.tolerances
                         ? known->report
                         : std::make_shared<const SeamReport>(report_seams(part, entry.tolerances, cancel));
      for (const SeamQuality& quality : entry.report->qualities)
        entry.widest_gap = std::max(entry.widest_gap, quality.gap);
    }
    for (std::size_t k = 0; k < counts_.size(); ++k) counts_.at(k) += entry.report->counts.at(k);
    widest_gap_ = std::max(widest_gap_, scale * entry.widest_gap);
  }
}

const SeamReport* PartSeams::of(const Model& part) const {
  const auto found = by_generation_.find(part.generation());
  return found != by_generation_.end() ? found->second.report.get() : nullptr;
}

bool PartSeams::is_current(const Model& part) const {
  const auto found = by_generation_.find(part.generation());
  return found != by_generation_.end() && found->second.revision == part.own_revision();
}

std::vector<PlacedSeam> list_seams(std::span<const PlacedPart> uses, const PartSeams& seams, SeamOrder order) {
  std::vector<PlacedSeam> list;
  for (const auto& [part, use, number] : uses) {
    const SeamReport* report = seams.of(part);
    for (std::size_t k = 0; report != nullptr && k < report->seams.size(); ++k) {
      SeamQuality& quality = list.emplace_back(PlacedSeam{number, &report->seams[k], report->qualities[k]}).quality;
      quality.gap *= scale_of(use.placement);
      quality.curvature_jump /= scale_of(use.placement);
    }
  }
  std::ranges::stable_sort(
      list, [&](const PlacedSeam& a, const PlacedSeam& b) { return is_worse(a.quality, b.quality, order); });
  return list;
}

}  // namespace patchlab
