// The seams of a whole model: a report for each of its parts.
#pragma once

#include <map>

#include "patchlab/model/analysis/continuity.h"

namespace patchlab {

class PartSeams {
 public:
  PartSeams() = default;
  // Takes from `earlier` the reports on parts that have not changed since.
  PartSeams(const Model& model, const SeamTolerances& tolerances, const PartSeams* earlier = nullptr,
            Cancel cancel = nullptr);

  // For a part, or for the model's own objects. It may lag behind moved points. Null if there is none whose patch
  // numbers still hold.
  const SeamReport* of(const Model& part) const;
  bool is_current(const Model& part) const;

  // These take in every use.
  const std::array<std::size_t, 4>& counts() const { return counts_; }  // by Continuity
  double widest_gap() const { return widest_gap_; }

 private:
  struct Entry {
    std::uint64_t revision = 0;
    SeamTolerances tolerances;  // in the part's units
    std::shared_ptr<const SeamReport> report;
    double widest_gap = 0;
  };

  std::map<std::uint64_t, Entry> by_generation_;
  std::array<std::size_t, 4> counts_{};
  double widest_gap_ = 0;
};

// A seam of one use. Its quality is in the scene's units.
struct PlacedSeam {
  Index use;
  const Seam* seam;  // in the PartSeams that it was listed from
  SeamQuality quality;
};

// Those of these uses, worst first.
std::vector<PlacedSeam> list_seams(std::span<const PlacedPart> uses, const PartSeams& seams, SeamOrder order);

struct ChosenSeams {
  std::vector<PlacedSeam> list;         // worst first; a part's are there once, for its first use
  std::array<std::size_t, 4> counts{};  // by Continuity, over every use
};

// Those that border on what is visible of the subset or, if that is empty, of the whole model.
ChosenSeams seams_of(const Model& whole, const Subset& subset, const PartSeams& seams, SeamOrder order);

}  // namespace patchlab
