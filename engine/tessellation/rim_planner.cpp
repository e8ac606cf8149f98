#include "patchlab/tessellation/rim_planner.h"

#include "patchlab/tessellation/bridges.h"
#include "patchlab/tessellation/splitter.h"

namespace patchlab {
namespace {

constexpr std::size_t rims_in_cluster = 64;
// A line stays this near to its edge, however wide the gap.
constexpr double line_pixels = 0.25;
// Lasting steps do for a scale this many times as large, or as small. Their number goes only with the root of it.
constexpr double least_rim_margin = 1.25;
constexpr double most_rim_margin = 1.75;

// Of the screen's diagonal, for a cluster's.
constexpr double most_lasting_screens = 3;

double rim_margin(Index cluster) { return std::lerp(least_rim_margin, most_rim_margin, staggered_share(cluster)); }

bool is_shown(const Model& model, Index rim) {
  return rim != no_index && !model.object(model.sewing().rims()[rim].object).hidden;
}

bool has_ribbons(const Model& model, const Stitch& stitch) {
  return is_shown(model, stitch.rims[0]) && (stitch.collapsed || is_shown(model, stitch.rims[1]));
}

// The rim whose steps draw the stitch's line. There is none where a face only closes on itself.
std::optional<int> lined_rim(const Model& model, const Stitch& stitch) {
  const std::vector<Rim>& rims = model.sewing().rims();
  if (stitch.collapsed || (stitch.is_shared() && rims[stitch.rims[0]].object == rims[stitch.rims[1]].object))
    return std::nullopt;
  for (const int own : {0, 1}) {
    if (is_shown(model, stitch.rims[own]) && !rims[stitch.rims[own]].side) return own;
  }
  return std::nullopt;
}

// Each is listed by its first rim alone.
std::vector<Index> drawn_stitches(const Model& model, std::span<const Index> rims) {
  std::vector<Index> drawn;
  for (const Index rim : rims) {
    for (const Stretch& stretch : model.sewing().stretches(rim)) {
      const Stitch& stitch = model.sewing().stitches()[stretch.stitch];
      if (stretch.own == 0 && (has_ribbons(model, stitch) || lined_rim(model, stitch))) drawn.push_back(stretch.stitch);
    }
  }
  return drawn;
}

}  // namespace

void RimPlanner::measure(const Model& model, RimCluster& cluster) {
  const Sewing& sewing = model.sewing();
  cluster = {.rims = std::move(cluster.rims)};
  for (const Index s : drawn_stitches(model, cluster.rims)) {
    const Stitch& stitch = sewing.stitches()[s];
    cluster.box.add(sewing.rims()[stitch.rims[0]].hull());
    if (stitch.is_shared()) cluster.box.add(sewing.rims()[stitch.rims[1]].hull());
    const double gap = stitch.collapsed ? 2 * sewing.corners()[stitch.corners[0]].radius : stitch.gap;
    cluster.widest_gap = std::max(cluster.widest_gap, gap);
  }
}

void RimPlanner::gather(const Model& model) {
  std::vector<Box> boxes;
  for (const Rim& rim : model.sewing().rims()) boxes.push_back(rim.hull());
  cluster_of_.resize(boxes.size());
  const BoxTree tree(std::move(boxes));
  clusters_.clear();
  for (const std::span<const Index> group : tree.groups(rims_in_cluster)) {
    for (const Index rim : group) cluster_of_[rim] = cluster_count();
    measure(model, clusters_.emplace_back(RimCluster{.rims = {group.begin(), group.end()}}));
  }
}

void RimPlanner::follow_edits(const Model& model) {
  const Sewing& sewing = model.sewing();
  std::set<Index> touched;
  const auto touch = [&](Index rim) {
    touched.insert(cluster_of_[rim]);
    for (const Stretch& s : sewing.stretches(rim)) touched.insert(cluster_of_[sewing.stitches()[s.stitch].rims[0]]);
  };
  for (const Index rim : std::span(sewing.changed_rims()).subspan(rims_seen_)) touch(rim);
  // A step says where its swatch's net is kept, and that may move when only a neighbour was edited.
  for (const Index swatch : std::span(model.changed_swatches()).subspan(swatches_seen_)) {
    for (const Side side : all_sides) {
      if (const Index rim = sewing.rim_of(model.quilt().patch_of(swatch), side); rim != no_index) touch(rim);
    }
  }
  for (const Index c : touched) measure(model, clusters_[c]);
}

// The ratio of two depths is greatest and least at a box's corners.
bool RimPlanner::holds(Index number) const {
  const RimCluster& cluster = clusters_[number];
  if (cluster.view == view_) return true;
  if (!cluster.view || cluster.lifetime == Lifetime::one_view) return false;
  double largest = 0;
  for (int k = 0; k < 8; ++k) {
    const Vec3 p = corner_of(cluster.box, k);
    if (!view_->in_front(p)) return false;
    largest = std::max(largest, cluster.view->pixel_size(p) / view_->pixel_size(p));
  }
  return largest <= rim_margin(number) && largest * rim_margin(number) >= 1;
}

const RimPlanner::Outcome* RimPlanner::plan(const Model& model, const View& view, double gap, Lifetime lifetime) {
  outcome_.is_new_layout = styling_ != model.styling() || gap_ != gap || lifetime_ != lifetime;
  const bool has_moved = !view_ || *view_ != view;
  if (!outcome_.is_new_layout && !has_moved && revision_ == model.revision()) return nullptr;
  outcome_.is_new_layout ? gather(model) : follow_edits(model);
  revision_ = model.revision();
  styling_ = model.styling();
  swatches_seen_ = model.changed_swatches().size();
  rims_seen_ = model.sewing().changed_rims().size();
  if (has_moved) view_ = std::make_shared<const View>(view);
  gap_ = gap;
  closest_ = Splitter::closest_depth(model, view);
  lifetime_ = lifetime;

  outcome_.visible.clear();
  outcome_.stale.clear();
  outcome_.parted.clear();
  const Frustum frustum = Splitter::frustum_of(view);
  const RimTracer tracer(view, gap, closest_);
  for (Index c = 0; c < clusters_.size(); ++c) {
    RimCluster& cluster = clusters_[c];
    if (cluster.box.empty() || frustum.classify(cluster.box) == Coverage::outside) continue;
    outcome_.visible.push_back(c);
    const double scale = tracer.magnification(cluster.box);
    const bool may_part = cluster.widest_gap * scale > bridged_share * gap;
    for (const Index s : may_part ? drawn_stitches(model, cluster.rims) : std::vector<Index>()) {
      if (has_ribbons(model, model.sewing().stitches()[s])) outcome_.parted.push_back(s);
    }
    if (holds(c)) continue;
    // One that is much larger than the screen is traced only where it shows.
    const bool can_last = (view.orthographic || depths_of(view, cluster.box).nearest > closest_) &&
                          cluster.box.diagonal() * scale < most_lasting_screens * glm::length(view.size);
    cluster.lifetime = can_last ? lifetime : Lifetime::one_view;
    cluster.view = view_;
    outcome_.stale.push_back(c);
  }
  return &outcome_;
}

void RimPlanner::trace(const Model& model, Index number, const std::function<void(const RimStep&)>& visit) const {
  const RimCluster& cluster = clusters_[number];
  const std::vector<Rim>& rims = model.sewing().rims();
  const double margin = cluster.lifetime == Lifetime::lasting ? rim_margin(number) : 1;
  const RimTracer tracer(*view_, std::min(trace_share * gap_, line_pixels) / margin, closest_, cluster.lifetime);
  for (const Index s : drawn_stitches(model, cluster.rims)) {
    const Stitch& stitch = model.sewing().stitches()[s];
    for (int own = 0; own < (stitch.is_shared() ? 2 : 1); ++own) {
      RimStep step{
          .to = {.t = -1}, .has_ribbon = has_ribbons(model, stitch), .has_line = lined_rim(model, stitch) == own};
      if (!step.has_ribbon && !step.has_line) continue;
      const auto other_normal = [&](const RimPoint& point) {
        if (!stitch.is_shared()) return Vec3(0);
        return stitch.winding() * rims[stitch.rims[1 - own]].at(roughly_beside(rims, stitch, own, point.t)).normal;
      };
      tracer.trace(
          rims[stitch.rims[own]], stitch.from[own], stitch.to[own], [&](const RimPoint& from, const RimPoint& to) {
            step.other_normals = {from.t == step.to.t ? step.other_normals[1] : other_normal(from), other_normal(to)};
            step.from = from;
            step.to = to;
            visit(step);
          });
    }
  }
}

}  // namespace patchlab
