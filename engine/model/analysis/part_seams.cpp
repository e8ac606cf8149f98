#include "patchlab/model/analysis/part_seams.h"

#include <algorithm>

#include "patchlab/geometry/transform.h"

namespace patchlab {
namespace {

template <class Wanted>
void add_seams(std::vector<PlacedSeam>& list, const PlacedPart& placed, const PartSeams& seams, const Wanted& wanted) {
  const SeamReport* report = seams.of(placed.part);
  for (std::size_t k = 0; report != nullptr && k < report->seams.size(); ++k) {
    if (!wanted(report->seams[k])) continue;
    SeamQuality& quality =
        list.emplace_back(PlacedSeam{placed.number, &report->seams[k], report->qualities[k]}).quality;
    quality.gap *= scale_of(placed.use.placement);
    quality.curvature_jump /= scale_of(placed.use.placement);
  }
}

void sort_seams(std::vector<PlacedSeam>& list, SeamOrder order) {
  std::ranges::stable_sort(
      list, [&](const PlacedSeam& a, const PlacedSeam& b) { return is_worse(a.quality, b.quality, order); });
}

}  // namespace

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
  for (const PlacedPart& placed : uses) add_seams(list, placed, seams, [](const Seam&) { return true; });
  sort_seams(list, order);
  return list;
}

ChosenSeams seams_of(const Model& whole, const Subset& subset, const PartSeams& seams, SeamOrder order) {
  ChosenSeams chosen;
  std::map<Index, std::array<std::size_t, 4>> counts_by_part;
  for (const PlacedPart& placed : whole.placed_parts()) {
    const bool takes_all = subset.empty() || std::ranges::binary_search(subset.uses, placed.number);
    if (placed.use.hidden || (!takes_all && placed.number != subset.within)) continue;
    const auto is_chosen = [&](const EdgeSpan& span) {
      return span.patch != no_index && !placed.part.is_hidden(span.patch) &&
             (takes_all || std::ranges::binary_search(subset.objects, placed.part.object_of(span.patch)));
    };
    const auto [counts, is_new] = counts_by_part.try_emplace(placed.use.part);
    const std::size_t first = chosen.list.size();
    if (is_new) add_seams(chosen.list, placed, seams, [&](const Seam& s) { return is_chosen(s.a) || is_chosen(s.b); });
    for (const PlacedSeam& added : std::span(chosen.list).subspan(first))
      ++counts->second.at(static_cast<std::size_t>(added.quality.continuity));
    for (std::size_t k = 0; k < chosen.counts.size(); ++k) chosen.counts.at(k) += counts->second.at(k);
  }
  sort_seams(chosen.list, order);
  return chosen;
}

}  // namespace patchlab
