#include "patchlab/tessellation/coedge_planner.h"

#include "patchlab/tessellation/bridges.h"
#include "patchlab/tessellation/splitter.h"

namespace patchlab {
namespace {

constexpr std::size_t coedges_in_cluster = 64;
// A line stays within this share of the gap of its edge, and within this many pixels however wide the gap.
constexpr double line_share = 0.5;
constexpr double line_pixels = 0.25;
// Lasting steps do for a scale this many times as large, or as small. Their number goes only with the root of it.
constexpr double least_coedge_margin = 1.25;
constexpr double most_coedge_margin = 1.75;
// A part with fewer clusters is quick to trace again, so it has a smaller power of that margin, down to this one.
constexpr double clusters_for_full_margin = 128;
constexpr double least_margin_power = 0.25;

// In pixels. One skirt covers both sides of an edge whose coedges are no further apart.
constexpr double widest_shared_skirt_gap = snapping_pixels / 2;

// Of the screen's diagonal, for a cluster's.
constexpr double most_lasting_screens = 3;

double coedge_margin(Index cluster, Index cluster_count) {
  return std::pow(std::lerp(least_coedge_margin, most_coedge_margin, staggered_share(cluster)),
                  std::clamp(cluster_count / clusters_for_full_margin, least_margin_power, 1.0));
}

bool is_shown(const Model& model, Index coedge) {
  return coedge != no_index && !model.object(model.sewing().coedges()[coedge].object).hidden;
}

bool has_skirts(const Model& model, const Edge& edge) {
  return is_shown(model, edge.coedges[0]) && (edge.collapsed || is_shown(model, edge.coedges[1]));
}

bool look_alike(const Model& model, const Edge& edge) {
  if (!edge.is_shared()) return false;
  const Item& a = model.object(model.sewing().coedges()[edge.coedges[0]].object);
  const Item& b = model.object(model.sewing().coedges()[edge.coedges[1]].object);
  return a.color == b.color && a.opacity == b.opacity && a.group == b.group;
}

// The coedge whose steps draw the edge's line. There is none where a face only closes on itself.
std::optional<int> lined_coedge(const Model& model, const Edge& edge) {
  const std::vector<Coedge>& coedges = model.sewing().coedges();
  if (edge.collapsed || (edge.is_shared() && coedges[edge.coedges[0]].object == coedges[edge.coedges[1]].object))
    return std::nullopt;
  for (const int own : {0, 1}) {
    if (is_shown(model, edge.coedges[own]) && !coedges[edge.coedges[own]].side) return own;
  }
  return std::nullopt;
}

// Each is listed by its first coedge alone.
std::vector<Index> drawn_edges(const Model& model, std::span<const Index> coedges) {
  std::vector<Index> drawn;
  for (const Index coedge : coedges) {
    for (const Stretch& stretch : model.sewing().stretches(coedge)) {
      const Edge& edge = model.sewing().edges()[stretch.edge];
      if (stretch.own == 0 && (has_skirts(model, edge) || lined_coedge(model, edge))) drawn.push_back(stretch.edge);
    }
  }
  return drawn;
}

}  // namespace

void CoedgePlanner::measure(const Model& model, CoedgeCluster& cluster) {
  const Sewing& sewing = model.sewing();
  cluster = {.coedges = std::move(cluster.coedges)};
  for (const Index s : drawn_edges(model, cluster.coedges)) {
    const Edge& edge = sewing.edges()[s];
    cluster.box.add(sewing.coedges()[edge.coedges[0]].hull());
    if (edge.is_shared()) cluster.box.add(sewing.coedges()[edge.coedges[1]].hull());
    const double gap = edge.collapsed ? 2 * sewing.corners()[edge.corners[0]].radius : edge.gap;
    cluster.widest_gap = std::max(cluster.widest_gap, gap);
  }
}

void CoedgePlanner::gather(const Model& model) {
  std::vector<Box> boxes;
  for (const Coedge& coedge : model.sewing().coedges()) boxes.push_back(coedge.hull());
  cluster_of_.resize(boxes.size());
  const BoxTree tree(std::move(boxes));
  clusters_.clear();
  for (const std::span<const Index> group : tree.groups(coedges_in_cluster)) {
    for (const Index coedge : group) cluster_of_[coedge] = cluster_count();
    measure(model, clusters_.emplace_back(CoedgeCluster{.coedges = {group.begin(), group.end()}}));
  }
}

void CoedgePlanner::follow_edits(const Model& model) {
  const Sewing& sewing = model.sewing();
  std::set<Index> touched;
  const auto touch = [&](Index coedge) {
    touched.insert(cluster_of_[coedge]);
    for (const Stretch& s : sewing.stretches(coedge)) touched.insert(cluster_of_[sewing.edges()[s.edge].coedges[0]]);
  };
  for (const Index coedge : std::span(sewing.changed_coedges()).subspan(coedges_seen_)) touch(coedge);
  // A step says where its subpatch's net is kept, and that may move when only a neighbour was edited.
  for (const Index subpatch : std::span(model.changed_subpatches()).subspan(subpatches_seen_)) {
    for (const Side side : all_sides) {
      if (const Index coedge = sewing.coedge_of(model.adjacency().patch_of(subpatch), side); coedge != no_index)
        touch(coedge);
    }
  }
  for (const Index c : touched) measure(model, clusters_[c]);
}

void CoedgePlanner::forget_steps() {
  view_.reset();
  for (CoedgeCluster& cluster : clusters_) cluster.view.reset();
}

// The ratio of two depths is greatest and least at a box's corners.
bool CoedgePlanner::holds(Index number) const {
  const CoedgeCluster& cluster = clusters_[number];
  if (cluster.view == view_) return true;
  if (!cluster.view || cluster.lifetime != Lifetime::lasting) return false;
  double largest = 0;
  for (int k = 0; k < 8; ++k) {
    const Vec3 p = cluster.box.corner(k);
    if (!view_->in_front(p)) return false;
    largest = std::max(largest, cluster.view->pixel_size(p) / view_->pixel_size(p));
  }
  const double margin = coedge_margin(number, cluster_count());
  return largest <= margin && largest * margin >= 1;
}

const CoedgePlanner::Outcome* CoedgePlanner::plan(const Model& model, const View& view, double gap, Lifetime lifetime) {
  outcome_.is_new_layout = styling_ != model.styling() || gap_ != gap || lifetime_ != lifetime;
  const bool has_moved = !view_ || *view_ != view;
  if (!outcome_.is_new_layout && !has_moved && revision_ == model.revision()) return nullptr;
  outcome_.is_new_layout ? gather(model) : follow_edits(model);
  revision_ = model.revision();
  styling_ = model.styling();
  subpatches_seen_ = model.changed_subpatches().size();
  coedges_seen_ = model.sewing().changed_coedges().size();
  if (has_moved) view_ = std::make_shared<const View>(view);
  gap_ = gap;
  closest_ = Splitter::closest_depth(model, view);
  lifetime_ = lifetime;

  outcome_.visible.clear();
  outcome_.stale.clear();
  outcome_.parted.clear();
  const Frustum frustum = Splitter::frustum_of(view);
  const CoedgeTracer tracer(view, gap, closest_);
  for (Index c = 0; c < clusters_.size(); ++c) {
    CoedgeCluster& cluster = clusters_[c];
    if (cluster.box.empty() || frustum.classify(cluster.box) == Coverage::outside) continue;
    outcome_.visible.push_back(c);
    const double scale = tracer.magnification(cluster.box);
    const bool may_part = cluster.widest_gap * scale > bridged_share * gap;
    for (const Index s : may_part ? drawn_edges(model, cluster.coedges) : std::vector<Index>()) {
      if (has_skirts(model, model.sewing().edges()[s])) outcome_.parted.push_back(s);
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

void CoedgePlanner::trace(const Model& model, Index number, const std::function<void(const CoedgeStep&)>& visit) const {
  const CoedgeCluster& cluster = clusters_[number];
  const std::vector<Coedge>& coedges = model.sewing().coedges();
  const double margin = cluster.lifetime == Lifetime::lasting ? coedge_margin(number, cluster_count()) : 1;
  const CoedgeTracer for_skirts(*view_, trace_share * gap_ / margin, closest_, cluster.lifetime);
  const CoedgeTracer for_lines(*view_, std::min(line_share * gap_, line_pixels) / margin, closest_, cluster.lifetime);
  for (const Index s : drawn_edges(model, cluster.coedges)) {
    const Edge& edge = model.sewing().edges()[s];
    const bool can_share_skirt =
        look_alike(model, edge) && edge.gap * margin * for_skirts.magnification(cluster.box) <= widest_shared_skirt_gap;
    const auto follow = [&](int own, bool is_line) {
      CoedgeStep step{.to = {.t = -1},
                      .edge = s,
                      .other_object = edge.is_shared() ? coedges[edge.coedges[1 - own]].object : no_index,
                      .is_first = own == 0,
                      .is_line = is_line,
                      .can_share_skirt = can_share_skirt};
      const auto other_normal = [&](const CoedgePoint& point) {
        if (!edge.is_shared()) return Vec3(0);
        return edge.winding() * coedges[edge.coedges[1 - own]].at(roughly_beside(coedges, edge, own, point.t)).normal;
      };
      const CoedgeTracer& tracer = is_line ? for_lines : for_skirts;
      tracer.trace(
          coedges[edge.coedges[own]], edge.from[own], edge.to[own],
          is_line ? CoedgeTracer::Purpose::line : CoedgeTracer::Purpose::skirt,
          [&](const CoedgePoint& from, const CoedgePoint& to) {
            step.other_normals = {from.t == step.to.t ? step.other_normals[1] : other_normal(from), other_normal(to)};
            step.from = from;
            step.to = to;
            visit(step);
          });
    };
    for (int own = 0; has_skirts(model, edge) && own < (edge.is_shared() ? 2 : 1); ++own) follow(own, false);
    if (const std::optional<int> own = lined_coedge(model, edge)) follow(*own, true);
  }
}

}  // namespace patchlab
