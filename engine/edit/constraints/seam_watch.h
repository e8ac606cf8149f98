// Notices when a move breaks a seam that it was meant to keep, by measuring the surface before and after.
#pragma once

#include "patchlab/edit/constraints/ties.h"
#include "patchlab/edit/history/change.h"
#include "patchlab/model/analysis/continuity.h"

namespace patchlab {

class SeamWatch {
 public:
  SeamWatch() = default;

  // Takes the model before the change. Of a large change it watches the first thousand seams.
  SeamWatch(const Model& model, const Change& change, SeamMode mode);

  // Takes the model after it. Empty if all is well.
  std::string complaint(const Model& model) const;

 private:
  std::vector<std::pair<Seam, bool>> seams_;  // with whether it must stay smooth
};

}  // namespace patchlab
