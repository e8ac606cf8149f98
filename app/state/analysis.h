// Seams, orientation and measures of the model, kept up to date without stalling the window.
#pragma once

#include "app/state/task.h"
#include "patchlab/model/analysis/duplicates.h"
#include "patchlab/model/analysis/measures.h"
#include "patchlab/model/analysis/part_seams.h"

namespace patchlab {

class Analysis {
 public:
  // Of a subset or, if that is empty, of all that is visible.
  struct Measured {
    Subset subset;
    Measures measures;
    Box bounds;
    Duplicates duplicates;  // among the whole model's own objects
  };

  struct Findings {
    std::uint64_t revision = 0;
    SeamTolerances tolerances;
    PartSeams seams;
    std::optional<Measured> measured;
  };

  ~Analysis() { cancel_ = true; }

  // A small model is analysed at once, even while it is dragged; a large one in the background, once the gesture is
  // over.
  void request(const Model& model, const std::optional<Subset>& to_measure, bool in_gesture);

  // True when new findings have just come in.
  bool collect();
  bool busy() const { return task_.running(); }

  // The latest, which may lag behind the model.
  const PartSeams& seams() const { return findings_.seams; }
  // Null unless they are of this subset of the model as it is now.
  const Measured* measured(const Model& model, const Subset& subset) const;

  // Differs whenever the findings do.
  std::uint64_t stamp() const { return stamp_; }

  SeamTolerances tolerances;

 private:
  Findings findings_;
  std::uint64_t stamp_ = 0;
  std::uint64_t revision_in_work_ = 0;
  std::optional<Subset> subset_in_work_;
  std::atomic<bool> cancel_ = false;
  Task<Findings> task_;
};

}  // namespace patchlab
