#include "patchlab/tessellation/planner.h"

#include <atomic>
#include <thread>

#include "patchlab/model/parallel.h"
#include "patchlab/tessellation/foresight.h"
#include "patchlab/tessellation/margin.h"
#include "patchlab/tessellation/rescaling.h"

namespace patchlab {
namespace {

using Footing = Cluster::Footing;

// Over the budget, the gap is widened by this factor, which halves the steps, up to more pixels than any view has.
constexpr double gap_widening = 4;
constexpr double widest_gap = 1e4;
constexpr unsigned most_threads = 8;  // levels are solved serially, so more gain little
// Starting a thread costs about a twentieth of this, the effort of 1,024 bicubic patches.
constexpr std::size_t effort_for_a_thread = 1 << 14;

// Of the margin's factor. The growth is only sampled, at a box's corners.
constexpr double usable_margin = 0.99;
// The margin is this for views of up to 131,072 bicubic patches. Each doubling adds a step, which trades triangles for
// time on the CPU.
constexpr double narrowest_margin = 1.07;
constexpr double effort_at_narrowest_margin = 1 << 21;
constexpr double margin_step = 0.052;
// Two steps go to each doubling of the camera's turn in a frame, from the first of these. Beyond the second it is a
// jump.
constexpr double slow_turn_degrees = 0.5;
constexpr double fastest_turn_degrees = 4;
// Pieces are chosen again once zooming out has made them this many times as fine as they need be,
constexpr double most_excess = 1.3;
// unless there are this many of them for each cell that could be saved.
constexpr std::size_t pieces_for_a_negligible_cell = 16;

// Clusters use from this share of their margin to all of it, and so fall due in turn: on the way to the view that they
// were planned for or, after a jump of the camera, from it.
constexpr float shortest_life = 0.6F;
// A lasting plan holds a cluster's parts out of view too. So it is not for one that lies across the screen's edge and
// spans more than this share of its diagonal. There is room for only so many of those.
constexpr double widest_partial_share = 0.15;
// Nor is it for one whose depth varies more than this, or corners would not stand for its box.
constexpr double most_lasting_depth_ratio = 1.5;

// A plan is rescaled only while turning has added less than this factor to its growth,
constexpr double most_rescaled_turning = 1.2;
// and while rounding and welding take less than this share of the gap, which is then kept back.
constexpr double most_rescaled_rounding = 0.02;

// Once this share of the pieces in view need levels, solving them all is quicker than finding their neighbours.
constexpr double share_that_unsettles_all = 0.15;

// As shares of the gap. A view becomes a close-up where single precision would take the first, and stays one down to
// the second.
constexpr double close_up_rounding = 0.5;
constexpr double least_close_up_rounding = 0.25;

float life_of(Index cluster) { return std::lerp(shortest_life, 1.0F, staggered_share(cluster)); }

// By distance and not by depth, so that it stays the same when the camera only turns.
double magnification(const View& view, const Vec3& p) { return view.pixels_per_unit(glm::distance(view.eye, p)); }

// Where most patches are two triangles in any case, a wide margin adds few.
double margin_for(double effort, double flat_effort, double turn_degrees) {
  const double haste = turn_degrees < fastest_turn_degrees ? std::max(1.0, turn_degrees / slow_turn_degrees) : 1;
  const double doublings = std::log2(std::max(1.0, effort / effort_at_narrowest_margin)) + 2 * std::log2(haste);
  return std::lerp(std::min(narrowest_margin + margin_step * doublings, widest_margin), widest_margin,
                   flat_effort / std::max(effort, 1.0));
}

bool can_last(const View& view, const Box& box, Coverage coverage) {
  const DepthRange depths = depths_of(view, box);
  if (!view.orthographic && !(depths.farthest < most_lasting_depth_ratio * depths.nearest)) return false;
  return coverage == Coverage::inside ||
         box.diagonal() * view.pixels_per_unit(depths.nearest) < widest_partial_share * glm::length(view.size);
}

}  // namespace

std::size_t planning_threads() { return std::clamp(std::thread::hardware_concurrency(), 1U, most_threads); }

Planner::Planner(RingSpans spans, const PlanningLimits& limits) : spans_(std::move(spans)), limits_(limits) {
  if (limits_.threads == 0) limits_.threads = planning_threads();
}

// Returns whether it has changed.
bool Planner::follow_model(const Request& request) {
  const Model& model = request.model;
  const std::vector<Index>& log = model.changed_subpatches();
  const std::size_t first_change = std::exchange(changes_seen_, log.size());
  outcome_.is_new_layout = styling_ != model.styling() || origin_ != request.space.origin;
  styling_ = model.styling();
  origin_ = request.space.origin;
  if (outcome_.is_new_layout) {
    clusters_ = {};  // first, to lower the peak of memory
    clusters_ = Clusters(model, request.records, limits_.cluster_patches);
    return true;
  }
  std::vector<Index> touched;
  for (const Index subpatch : std::span(log).subspan(first_change)) touched.push_back(clusters_.cluster_of(subpatch));
  std::sort(touched.begin(), touched.end());
  touched.erase(std::unique(touched.begin(), touched.end()), touched.end());
  for (const Index c : touched) clusters_.measure(c, model, request.records);
  return !touched.empty();
}

void Planner::forget_plans() {
  for (Index c = 0; c < clusters_.size(); ++c) clusters_[c].footing = Footing::none;
}

bool Planner::holds(const Cluster& cluster, const Splitter& splitter) const {
  if (cluster.footing == Footing::none || cluster.footing == Footing::shelved) return false;
  if (cluster.view == view_) return true;
  if (cluster.footing == Footing::one_view) return false;
  if (cluster.extra_cells == 0 && cluster.limit == GapLimit::none &&
      splitter.is_flat(cluster.box, cluster.flat_error, cluster.weld_shift))
    return true;
  if (cluster.footing == Footing::flat) return false;
  const Vec3 centre = cluster.box.centre();
  const double scale = magnification(*view_, centre) / magnification(*cluster.view, centre);
  const bool gains_from_less =
      cluster.limit != GapLimit::none || cluster.extra_cells * pieces_for_a_negligible_cell > cluster.pieces.size();
  if (gains_from_less && scale < std::lerp(1.0, cluster.margin / most_excess, cluster.life)) return false;
  const double limit = usable_margin * cluster.margin;
  return grows_within(*cluster.view, *view_, cluster.box, limit, std::lerp(1.0, limit, cluster.life));
}

// A plan for where the camera is going lasts on the way there, and as long again beyond. Returns a number in `ahead_`.
std::size_t Planner::furthest_view_for(const Box& box, double share) const {
  const double least_scale = std::lerp(1.0, margin_ / most_excess, share);
  const double limit = std::lerp(1.0, usable_margin * margin_, share);
  const auto does_now = [&](const std::shared_ptr<const View>& view) {
    return magnification(*view_, box.centre()) >= least_scale * magnification(*view, box.centre()) &&
           error_growth(*view_, *view, box.centre()) <= limit && can_last(*view, box, Coverage::inside) &&
           grows_within(*view, *view_, box, limit);
  };
  // The views that do need not be all in a row, so each one that is taken has been asked.
  std::size_t good = 0;
  for (std::size_t bad = ahead_.size(); bad - good > 1;) {
    const std::size_t middle = (good + bad) / 2;
    (does_now(ahead_[middle]) ? good : bad) = middle;
  }
  return good;
}

std::vector<Planner::Task> Planner::find_tasks(const Request& request, double gap) {
  const Frustum frustum = Splitter::frustum_of(*view_);
  Plan unused{.precision = outcome_.precision};
  const Splitter splitter(request.model, request.space, *view_, gap, unused);
  std::vector<Task> tasks;
  std::size_t effort = 0;
  std::size_t flat_effort = 0;
  outcome_.visible.clear();
  for (Index c = 0; c < clusters_.size(); ++c) {
    Cluster& cluster = clusters_[c];
    const Coverage coverage = cluster.effort > 0 ? frustum.classify(cluster.box) : Coverage::outside;
    if (coverage == Coverage::outside) {
      if (cluster.footing != Footing::shelved) clusters_.shelve(c);
      continue;
    }
    outcome_.visible.push_back(c);
    effort += cluster.effort;
    const bool is_due = !holds(cluster, splitter);
    const bool is_flat =
        is_due ? splitter.is_flat(cluster.box, cluster.flat_error, cluster.weld_shift) : cluster.extra_cells == 0;
    flat_effort += is_flat ? cluster.effort : 0;
    if (!is_due) continue;
    tasks.push_back({c, !can_last(*view_, cluster.box, coverage) ? Footing::one_view
                        : is_flat                                ? Footing::flat
                                                                 : Footing::lasting});
  }
  margin_ = margin_for(
      static_cast<double>(effort), static_cast<double>(flat_effort),
      to_degrees(angle_between(view_->forward, ahead_[std::min<std::size_t>(1, ahead_.size() - 1)]->forward)));
  if (request.lifetime != Lifetime::lasting || effort <= limits_.exact_effort) {
    for (Task& task : tasks) task.footing = Footing::one_view;
  }
  return tasks;
}

// For the cluster's own view. `subpatches` are in order.
void Planner::measure_again(const Request& request, Index c, std::span<const Index> subpatches) {
  Cluster& cluster = clusters_[c];
  Plan part{.precision = outcome_.precision};
  Splitter splitter(request.model, request.space, *cluster.view, gap_ / cluster.margin, part, most_segments,
                    Lifetime::lasting);
  for (const Index subpatch : clusters_.subpatches_of(c)) {
    if (std::ranges::binary_search(subpatches, subpatch)) {
      splitter.add_subpatch(subpatch, request.records[subpatch]);
      ++outcome_.planned_subpatches;
    } else {
      std::ranges::copy(clusters_.pieces_of(subpatch), std::back_inserter(part.pieces));
    }
  }
  clusters_.set_pieces(c, part.pieces);
  clusters_.note_change(c);
  cluster.limit = part.limit;
}

// Returns false, with nothing changed, if the cluster must be planned afresh.
bool Planner::rescale_plan(const Request& request, Index c) {
  Cluster& cluster = clusters_[c];
  const bool has_lasting_plan = cluster.footing == Footing::lasting || cluster.footing == Footing::shelved;
  if (!has_lasting_plan || cluster.limit != GapLimit::none || !spans_.are_known()) return false;
  // Which pieces need the trim test depends on the scale.
  const auto is_cut = [&](Index subpatch) {
    return request.model.coverage(request.model.adjacency().patch_of(subpatch)) == Coverage::partial;
  };
  const bool has_faces = request.model.has_faces();
  if (has_faces && std::ranges::any_of(clusters_.subpatches_of(c), is_cut)) return false;
  const Vec3 centre = cluster.box.centre();
  const double growth = error_growth(*cluster.view, *view_, cluster.box);
  const double nearest = depths_of(*view_, cluster.box).nearest;
  const double rounding =
      growth * cluster.single_rounding + cluster.weld_shift / request.space.scale * view_->pixels_per_unit(nearest);
  if (!(error_growth(*cluster.view, *view_, centre) * cluster.view->pixels_per_unit(cluster.view->depth(centre)) <=
        most_rescaled_turning * view_->pixels_per_unit(view_->depth(centre))) ||
      !(rounding <= most_rescaled_rounding * gap_ / 2) ||
      !Splitter::is_compact(*view_, cluster.largest_patch, nearest, Lifetime::lasting))
    return false;

  View scaled = *cluster.view;
  scaled.focal *= growth;
  const auto with_reserve =
      static_cast<float>(std::exchange(cluster.is_rescaled, true) ? growth : growth * (1 + most_rescaled_rounding));
  cluster.view = std::make_shared<const View>(scaled);
  const bool was_shelved = cluster.footing == Footing::shelved;
  if (was_shelved) clusters_.unshelve(c);
  std::vector<Index> unmeasured;
  for (Piece& piece : cluster.pieces) {
    const Rescaled left = rescale(piece, with_reserve, spans_);
    // A strip of a face is uploaded without its middle row, which it may need now even if its levels stay.
    if (left == Rescaled::needs_levels && has_faces) clusters_.note_change(c);
    if (left != Rescaled::keeps_levels || was_shelved) unsettled_.push_back(piece.subpatch);
    if (left == Rescaled::needs_measuring) unmeasured.push_back(piece.subpatch);
  }
  if (!unmeasured.empty()) measure_again(request, c, unmeasured);
  cluster.extra_cells = 0;
  for (const Piece& piece : cluster.pieces)
    cluster.extra_cells += segments_for(piece.step[0]) * segments_for(piece.step[1]) - 1;
  cluster.life = life_of(c);
  cluster.single_rounding *= growth;
  return true;
}

// Returns false if they are past the budget.
bool Planner::choose_pieces(const Request& request, double gap, std::span<const Task> tasks) {
  const Model& model = request.model;
  std::size_t effort = 0;
  for (const auto& [c, footing] : tasks) {
    clusters_[c].extra_cells = 0;
    effort += footing == Footing::flat ? 0 : clusters_[c].effort;
    outcome_.planned_subpatches += clusters_.subpatches_of(c).size();
    clusters_.note_change(c);
  }
  std::atomic<std::size_t> cells = 0;
  for (const Index c : outcome_.visible) cells += clusters_[c].extra_cells;
  const bool is_jump = 2 * tasks.size() > outcome_.visible.size();

  std::atomic<std::size_t> next = 0;
  share_out(std::min(limits_.threads, effort / effort_for_a_thread), [&] {
    Plan part{.precision = outcome_.precision};
    // Of an unknown tessellator's triangles, only those in a piece that is flat enough as a whole are safe.
    const int segments = spans_.are_known() ? most_segments : 1;
    Splitter exact(model, request.space, *view_, gap, part, segments,
                   request.lifetime == Lifetime::lasting ? Lifetime::one_view : request.lifetime);
    std::vector<std::optional<Splitter>> lasting(ahead_.size());
    for (std::size_t k = next++; k < tasks.size() && cells <= Splitter::budget; k = next++) {
      const auto [c, footing] = tasks[k];
      const float life = life_of(c);
      const std::size_t ahead = footing == Footing::lasting ? furthest_view_for(clusters_[c].box, life) : 0;
      std::optional<Splitter>& foreseeing = lasting[ahead];
      if (!foreseeing)
        foreseeing.emplace(model, request.space, *ahead_[ahead], gap / margin_, part, segments, Lifetime::lasting);
      Splitter& splitter = footing == Footing::lasting ? *foreseeing : exact;
      const std::size_t cells_before = splitter.extra_cells();
      part.clear();
      for (const Index subpatch : footing == Footing::flat ? std::span<const Index>() : clusters_.subpatches_of(c))
        model.prefetch(model.adjacency().patch_of(subpatch));
      for (const Index subpatch : clusters_.subpatches_of(c)) {
        if (!is_drawn(model, subpatch)) continue;
        if (footing == Footing::flat) {
          part.pieces.push_back({.subpatch = subpatch, .step = {1, 1}});
        } else {
          splitter.add_subpatch(subpatch, request.records[subpatch]);
        }
      }
      clusters_.set_pieces(c, part.pieces);
      Cluster& cluster = clusters_[c];
      cluster.footing = footing;
      cluster.is_rescaled = false;
      cluster.limit = part.limit;
      cluster.single_rounding = part.single_rounding;
      cluster.life = is_jump && ahead == 0 ? life : 1;
      cluster.margin = margin_;
      cluster.view = ahead_[ahead];
      cluster.depths = part.depths;
      cells += cluster.extra_cells = splitter.extra_cells() - cells_before;
    }
  });
  return cells <= Splitter::budget;
}

void Planner::sum_up() {
  outcome_.depths = {};
  outcome_.limit = GapLimit::none;
  for (const Index c : outcome_.visible) {
    const Cluster& cluster = clusters_[c];
    outcome_.depths.add(cluster.footing == Footing::one_view ? cluster.depths : depths_of(*view_, cluster.box));
    outcome_.limit = std::max(outcome_.limit, cluster.limit);
  }
}

void Planner::settle_levels(const Model& model, std::span<const Task> tasks) {
  const EdgeTable& edges = model.adjacency().edges();
  std::size_t in_view = 0;
  std::size_t unsettled = unsettled_.size();
  for (const Index c : outcome_.visible) in_view += clusters_[c].pieces.size();
  for (const Task& task : tasks) unsettled += clusters_[task.cluster].pieces.size();
  if (static_cast<double>(unsettled) > share_that_unsettles_all * static_cast<double>(in_view))
    return cluster_levels_.solve_all(edges, spans_, clusters_, outcome_.visible, outcome_.precision);
  for (const Task& task : tasks) {
    for (const Piece& piece : clusters_[task.cluster].pieces) unsettled_.push_back(piece.subpatch);
  }
  cluster_levels_.solve(edges, spans_, clusters_, unsettled_, outcome_.precision);
}

void Planner::plan_view(const Request& request, bool has_leapt) {
  double afforded = gap_;
  std::vector<Task> tasks = find_tasks(request, afforded);
  unsettled_.clear();
  if (has_leapt)
    std::erase_if(tasks,
                  [&](const Task& t) { return t.footing == Footing::lasting && rescale_plan(request, t.cluster); });
  while (!choose_pieces(request, afforded, tasks)) {
    forget_plans();
    if ((afforded *= gap_widening) > widest_gap) {
      for (const Index c : std::exchange(outcome_.visible, {})) clusters_.set_pieces(c, {});
      break;
    }
    tasks = find_tasks(request, afforded);
  }
  settle_levels(request.model, tasks);
  sum_up();
  if (afforded > gap_) outcome_.limit = GapLimit::triangle_budget;
}

Precision Planner::needed_precision() const {
  const double most = gap_ * (outcome_.precision == Precision::single ? close_up_rounding : least_close_up_rounding);
  const auto is_too_rough = [&](Index c) { return clusters_[c].single_rounding > most; };
  return lifetime_ != Lifetime::any_direction && std::ranges::any_of(outcome_.visible, is_too_rough)
             ? Precision::close_up
             : Precision::single;
}

const Planner::Outcome& Planner::plan(const Request& request) {
  outcome_.planned_subpatches = 0;
  outcome_.changed.clear();
  const bool is_edited = follow_model(request);
  const bool has_moved = !view_ || *view_ != request.view;
  const bool asks_otherwise = gap_ != request.gap || lifetime_ != request.lifetime;
  if (!is_edited && !has_moved && !asks_otherwise) return outcome_;
  if (asks_otherwise && request.lifetime == Lifetime::lasting) spans_.measure_all();
  if (asks_otherwise || request.lifetime != Lifetime::lasting || outcome_.limit == GapLimit::triangle_budget)
    forget_plans();
  const std::shared_ptr<const View> before =
      std::exchange(view_, has_moved ? std::make_shared<const View>(request.view) : view_);
  ahead_ = has_moved && before ? views_ahead(*before, view_) : std::vector{view_};
  gap_ = request.gap;
  lifetime_ = request.lifetime;

  if (lifetime_ != Lifetime::lasting) outcome_.precision = Precision::single;
  const double nearing =
      before ? view_->pixels_per_unit(view_->target_depth) / before->pixels_per_unit(before->target_depth) : 1;
  plan_view(request, std::max(nearing, 1 / nearing) > narrowest_margin);
  if (const Precision needed = needed_precision(); needed != outcome_.precision) {
    outcome_.precision = needed;
    forget_plans();
    plan_view(request, false);
  }
  outcome_.changed = clusters_.take_changed();
  return outcome_;
}

}  // namespace patchlab
