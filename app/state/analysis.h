// Seams, orientation and measures of the model, kept up to date without stalling the window.
#pragma once

#include "app/state/task.h"
#include "patchlab/model/analysis/continuity.h"
#include "patchlab/model/analysis/duplicates.h"
#include "patchlab/model/analysis/measures.h"

namespace patchlab {

class Analysis {
 public:
  struct Findings {
    std::uint64_t generation = 0;
    std::uint64_t revision = 0;
    SeamTolerances tolerances;
    SeamReport seams;
    std::vector<bool> flipped;
    std::optional<Measures> measures;
    // These come with the measures.
    Box bounds;
    Duplicates duplicates;
  };

  ~Analysis() { cancel_ = true; }

  // A small model is analysed at once, even while it is dragged; a large one on a copy, once the gesture is over.
  void request(const Model& model, bool with_measures, bool in_gesture);

  // True when new findings have just come in.
  bool collect();
  bool busy() const { return task_.running(); }

  // The latest, which may lag behind moved points. Null if there are none whose patch numbers still hold.
  const Findings* findings(const Model& model) const {
    return findings_.generation == model.generation() ? &findings_ : nullptr;
  }

  // Differs whenever the findings do.
  std::uint64_t stamp() const { return stamp_; }

  SeamTolerances tolerances;

 private:
  Findings findings_;
  std::uint64_t stamp_ = 0;
  std::uint64_t revision_in_work_ = 0;
  std::atomic<bool> cancel_ = false;
  Task<Findings> task_;
};

}  // namespace patchlab
