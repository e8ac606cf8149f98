// The GPU's copy of one part, and the plans that its uses are drawn with.
#pragma once

#include <map>

#include "patchlab/render/passes/coedge_store.h"
#include "patchlab/render/passes/mark_store.h"
#include "patchlab/render/passes/piece_store.h"
#include "patchlab/render/passes/subpatch_store.h"
#include "patchlab/render/passes/trim_store.h"
#include "patchlab/tessellation/shared_plans.h"

namespace patchlab {

class PartStore {
 public:
  // The pieces and skirts of one use, or of all that share a scale.
  struct UsePlan {
    Planner planner;
    PieceStore pieces;
    CoedgeStore coedges;
    std::vector<Index> uses;
  };
  // The use of a plan of its own, or the scale step of a shared one.
  using PlanKey = std::pair<Index, int>;

  PartStore(std::size_t page_texels, const Planner& fresh) : subpatches(page_texels), fresh_(fresh) {}

  // Plans these uses of the part, and forgets the plans of any others. Adds to `stats`, and to its depths.
  void update(const Frame& frame, Index part, std::span<const UseInView> uses, gl::Uploader& uploader,
              FrameStats& stats);

  SubpatchStore subpatches;
  TrimStore trims;
  MarkStore marks;
  std::map<PlanKey, UsePlan> plans;

 private:
  DepthRange update_plan(UsePlan& plan, const Frame& frame, gl::Uploader& uploader, FrameStats& stats);

  const Planner& fresh_;  // which has planned nothing yet
};

}  // namespace patchlab
