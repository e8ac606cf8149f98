// Halves a patch or curve until each visible part can be drawn within the gap, and chooses that part's steps.
#pragma once

#include "patchlab/render/error_bound.h"
#include "patchlab/render/model_space.h"
#include "patchlab/render/plan.h"
#include "patchlab/scene/model.h"

namespace patchlab {

class Splitter {
 public:
  Splitter(const Model& model, const ModelSpace& space, const View& view, double gap, Plan& plan);

  // Appends the visible pieces of `patch` to the plan. `weld_shift` is in world units.
  void add(const Patch& patch, const Piece& piece, double weld_shift);

  // The same for a whole face from bounds that hold in any view, if those ask for at most `most_cells` cells.
  bool try_add_roughly(Index face, const Box& hull, const std::array<float, 3>& bend, double weld_shift,
                       int most_cells);

  // A little wider than the view, since a curve just outside it is still wide enough to show.
  static Frustum frustum_of(const View& view) { return {view, {Vec2(-4), view.size + 4.0}}; }

  // Cells beyond one for each piece. Past the budget, `add` does nothing.
  static constexpr std::size_t budget = 32'000'000;
  std::size_t extra_cells() const { return extra_cells_; }
  bool over_budget() const { return extra_cells_ > budget; }

 private:
  // What is left of the gap after rounding and welding, and which of them, if any, takes too much.
  std::pair<float, GapLimit> tolerance(const Box& hull, double nearest, double weld_shift) const;
  void accept(const Piece& piece, const DepthRange& depths, GapLimit limit);
  bool split(const Patch& patch, const Piece& piece, Direction direction, double weld_shift);

  ModelSpace space_;
  View view_;
  Frustum frustum_;
  double gap_;
  double closest_;  // nothing nearer to the eye is drawn
  double max_slope_squared_;
  Plan& plan_;
  ErrorBound bound_;
  std::size_t extra_cells_ = 0;
};

}  // namespace patchlab
