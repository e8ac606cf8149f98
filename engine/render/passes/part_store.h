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
    std::optional<TurnedSpace> close_up;  // what it is drawn in, if that is not the part's model space
    SteadyScale steady_scale;
    std::vector<Index> uses;
    std::vector<UseBatch> batches;
    Shortcuts::Polygons polygons;  // which stand in for the flat faces' pieces and skirts, if there are any

    bool draws(const PieceKind& kind) const { return !kind.is_flat || polygons.store == nullptr; }
    bool has_skirts(const CoedgeStore::Kind& kind) const {
      return !kind.has_lines && !(kind.is_on_flat_face && polygons.store != nullptr) &&
             !(kind.runs_along_sides && polygons.meet_the_patches);
    }
  };
  // The use of a plan of its own, or the scale step of a shared one.
  using PlanKey = std::pair<Index, int>;

  PartStore(std::size_t page_texels, const Planner& fresh) : subpatches(page_texels), fresh_(fresh) {}

  // Plans these uses of the part, and forgets the plans of any others. Adds to `stats`, and to its depths.
  void update(const Frame& frame, Index part, std::span<const UseInView> uses, UseStore& use_store, Programs programs,
              gl::Uploader& uploader, FrameStats& stats);

  SubpatchStore subpatches;
  TrimStore trims;
  MarkStore marks;
  Shortcuts shortcuts;
  std::map<PlanKey, UsePlan> plans;
  std::set<std::uint32_t> programs_to_come;  // as `possible_programs` gives them, in a lasting frame

 private:
  DepthRange update_plan(UsePlan& plan, const Frame& frame, Programs programs, gl::Uploader& uploader,
                         FrameStats& stats);
  void list_batches(UsePlan& plan, const Frame& frame, bool is_shared, UseStore& use_store) const;

  std::uint64_t programs_generation_ = 0;
  const Planner& fresh_;  // which has planned nothing yet
};

}  // namespace patchlab
