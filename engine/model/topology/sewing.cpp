#include "patchlab/model/topology/sewing.h"

#include <numeric>

#include "patchlab/model/model.h"

namespace patchlab {
namespace {

// Faces that no file has joined meet if they are within this share of the model. Exporters fit their trim curves to
// about half of that.
constexpr double unstated_share = 2e-4;
// Inward directions with a greater cosine mean that the faces lie on each other, as where two solids touch.
constexpr double folded_cosine = 0.999;
// Neighbouring stitches may overlap a little at their ends, so a new one needs only this share of its length free.
constexpr double least_free_share = 0.75;

void append_face_rims(const Model& model, Index object, Index first, std::vector<Rim>& rims) {
  for (const std::vector<LaidCurve>& loop : model.layout(object)->loops) {
    const auto loop_start = static_cast<Index>(first + rims.size());
    for (std::size_t k = 0; k < loop.size(); ++k) {
      Rim& rim = rims.emplace_back();
      rim.object = object;
      rim.edge = loop[k].edge;
      rim.tolerance = model.object(object).shape.as<Nurbs>()->trim.tolerance;
      rim.next = loop_start + static_cast<Index>((k + 1) % loop.size());
      rim.previous = loop_start + static_cast<Index>((k + loop.size() - 1) % loop.size());
      std::shared_ptr<const Patch> patch;
      for (const auto& [own, arc] : loop[k].parts) {
        const Index number = model.first_patch(object) + own;
        if (!patch || rim.patch(rim.part_count() - 1) != number)
          patch = std::make_shared<const Patch>(model.patch(number));
        rim.append(number, patch, arc, model.weld_tolerance());
      }
    }
  }
}

Rim side_rim(const Model& model, Index patch, Side side) {
  const double start = runs_anticlockwise(side) ? 0 : 1;
  Rim rim;
  rim.object = model.object_of(patch);
  rim.side = side;
  rim.append(patch, std::make_shared<const Patch>(model.patch(patch)),
             Arc::line(on_side(side, start), on_side(side, 1 - start)), model.weld_tolerance());
  return rim;
}

// How far along its rim the stitch's stretch starts and stops.
Vec2 lengths_of(std::span<const Rim> rims, const Stitch& stitch, int own) {
  const auto [low, high] = std::minmax(stitch.from[own], stitch.to[own]);
  return {rims[stitch.rims[own]].length_to(low), rims[stitch.rims[own]].length_to(high)};
}

// Where more than two rims run together, the pairs that come first in this order are taken.
auto preference(const Model& model, std::span<const Rim> rims, const Stitch& stitch) {
  const Rim& a = rims[stitch.rims[0]];
  const Rim& b = rims[stitch.rims[1]];
  const double t = a.between(stitch.from.x, stitch.to.x, 0.5);
  const bool folds = glm::dot(a.at(t).inward(), b.at(partner_of(rims, stitch, 0, t).t).inward()) > folded_cosine;
  const double fourfold_steps = std::floor(std::log2(std::max(stitch.gap / model.weld_tolerance(), 1.0)) / 2);
  return std::tuple(folds, fourfold_steps, model.object(a.object).group != model.object(b.object).group,
                    stitch.from.y < stitch.to.y, std::max(a.object, b.object) - std::min(a.object, b.object),
                    stitch.gap);
}

}  // namespace

Sewing::Sewing(const Model& model)
    : rounding_(model.weld_tolerance()), unstated_tolerance_(unstated_share * model.tree().bounds().diagonal()) {
  for (Index i = 0; i < model.object_count() && model.has_faces(); ++i) {
    if (model.layout(i) != nullptr) append_face_rims(model, i, 0, rims_);
  }
  add_open_sides(model);
  std::vector<Box> boxes;
  boxes.reserve(rims_.size());
  for (const Rim& rim : rims_) boxes.push_back(reach_of(rim));
  tree_ = BoxTree(std::move(boxes));
  stretches_.resize(rims_.size());
  std::vector<Index> all(rims_.size());
  std::iota(all.begin(), all.end(), 0);
  sew(model, all, all);
  changed_rims_ = std::vector<Index>();
}

void Sewing::add_open_sides(const Model& model) {
  const Quilt& quilt = model.quilt();
  std::vector<Index> edges = quilt.edges_at_other_speeds();
  if (model.has_faces()) {
    std::vector<Box> boxes;
    boxes.reserve(rims_.size());
    for (const Rim& rim : rims_) boxes.push_back(rim.hull().grown(std::max(unstated_tolerance_, rim.tolerance)));
    const BoxTree tree(std::move(boxes));
    for (Index edge = 0; edge < quilt.edges().size(); ++edge) {
      const Index patch = quilt.patch_of(Quilt::swatch_of(edge));
      if (!quilt.edges().is_open(edge) || model.is_on_face(patch)) continue;
      bool is_near = false;
      tree.search([&](const Box& box) { return !is_near && box.overlaps(model.tree().box(patch)); },
                  [&](Index) { is_near = true; });
      if (is_near) edges.push_back(edge);
    }
  }
  // From here on they are numbered as the sides of whole patches.
  for (Index& edge : edges) edge = Quilt::edge_id(quilt.patch_of(Quilt::swatch_of(edge)), Quilt::side_of(edge));
  std::sort(edges.begin(), edges.end());
  edges.erase(std::unique(edges.begin(), edges.end()), edges.end());
  for (const Index edge : edges) {
    const Index patch = Quilt::swatch_of(edge);
    if (!model.is_on_face(patch)) rims_.push_back(side_rim(model, patch, Quilt::side_of(edge)));
  }
}

void Sewing::update(const Model& model, std::span<const Index> objects) {
  std::vector<Index> fresh;
  for (const Index object : objects) {
    std::vector<Rim> made;
    Index first = first_rim(object);
    if (model.layout(object) != nullptr) {
      append_face_rims(model, object, first, made);
    } else {
      const auto comes_before = [&](const Rim& rim) { return !rim.side || rim.object < object; };
      first = static_cast<Index>(std::partition_point(rims_.begin(), rims_.end(), comes_before) - rims_.begin());
      for (Index r = first; r < rims_.size() && rims_[r].object == object; ++r) {
        if (const std::optional<Side> side = rims_[r].side) made.push_back(side_rim(model, rims_[r].patch(0), *side));
      }
    }
    for (Rim& rim : made) {
      tree_.move(first, reach_of(rim));
      rims_[first] = std::move(rim);
      fresh.push_back(first++);
    }
  }
  std::sort(fresh.begin(), fresh.end());
  std::vector<Index> touched = fresh;
  for (const Index r : fresh) {
    while (!stretches_[r].empty()) {
      const Stretch last = stretches_[r].back();
      if (stitches_[last.stitch].is_shared()) touched.push_back(stitches_[last.stitch].rims[1 - last.own]);
      remove_stitch(last.stitch);
    }
  }
  sew(model, fresh, std::move(touched));
}

Index Sewing::first_rim(Index face) const {
  return static_cast<Index>(
      std::partition_point(rims_.begin(), rims_.end(), [&](const Rim& rim) { return !rim.side && rim.object < face; }) -
      rims_.begin());
}

Index Sewing::rim_of(Index patch, Side side) const {
  const auto found = std::partition_point(rims_.begin(), rims_.end(), [&](const Rim& rim) {
    return !rim.side || std::pair(rim.patch(0), *rim.side) < std::pair(patch, side);
  });
  const bool is_own = found != rims_.end() && found->patch(0) == patch && found->side == side;
  return is_own ? static_cast<Index>(found - rims_.begin()) : no_index;
}

Box Sewing::reach_of(const Rim& rim) const {
  return rim.hull().grown(rim.tolerance + rounding_ + unstated_tolerance_ / 2);
}

double Sewing::tolerance_between(const Rim& a, const Rim& b) const {
  const double stated = a.tolerance + b.tolerance + 2 * rounding_;
  // The two sides of a narrow face are no seam.
  const bool is_exact =
      (a.side && b.side) || a.object == b.object || (a.edge != 0 && a.edge == b.edge && a.tolerance + b.tolerance > 0);
  return is_exact ? stated : std::max(stated, unstated_tolerance_);
}

void Sewing::add_stitch(const Stitch& stitch) {
  for (int own = 0; own < (stitch.is_shared() ? 2 : 1); ++own)
    stretches_[stitch.rims[own]].push_back({stitch.rims[own], static_cast<Index>(stitches_.size()), own});
  stitches_.push_back(stitch);
  as_found_.push_back(stitch);
}

// The last one takes its number.
void Sewing::remove_stitch(Index number) {
  const auto last = static_cast<Index>(stitches_.size() - 1);
  for (const int k : {0, 1}) {
    release_corner(stitches_[number].corners[k]);
    if (const Index rim = stitches_[number].rims[k]; rim != no_index)
      std::erase_if(stretches_[rim], [&](const Stretch& s) { return s.stitch == number; });
  }
  for (const Index rim : stitches_[last].rims) {
    for (Stretch& s : rim != no_index ? std::span(stretches_[rim]) : std::span<Stretch>())
      s.stitch = s.stitch == last ? number : s.stitch;
  }
  for (std::vector<Stitch>* list : {&stitches_, &as_found_}) {
    (*list)[number] = list->back();
    list->pop_back();
  }
}

// Of the rim between two lengths along it: what no other rim has taken.
double Sewing::free_length(Index rim, const Vec2& wanted) const {
  double length = wanted.y - wanted.x;
  for (const Stretch& stretch : stretches_[rim]) {
    if (!as_found_[stretch.stitch].is_shared()) continue;
    const Vec2 taken = lengths_of(rims_, as_found_[stretch.stitch], stretch.own);
    length -= std::max(0.0, std::min(wanted.y, taken.y) - std::max(wanted.x, taken.x));
  }
  return length;
}

bool Sewing::has_room_for(const Stitch& stitch) const {
  const auto fits = [&](int own) {
    const std::vector<Stretch>& there = stretches_[stitch.rims[own]];
    const Vec2 wanted = lengths_of(rims_, stitch, own);
    return std::none_of(there.begin(), there.end(),
                        [&](const Stretch& s) { return stitches_[s.stitch].is_shared(); }) ||
           free_length(stitch.rims[own], wanted) > least_free_share * (wanted.y - wanted.x);
  };
  return fits(0) && fits(1);
}

// `fresh` are in order and have no stitches yet. `touched` are those, and the rims that have lost one.
void Sewing::sew(const Model& model, std::span<const Index> fresh, std::vector<Index> touched) {
  // What the file has joined comes first. Whatever is left, by position.
  for (const bool by_edge : {true, false}) {
    std::vector<std::pair<decltype(preference(model, rims_, {})), Stitch>> offers;
    const auto is_wanting = [&](Index r) {
      return by_edge ? rims_[r].edge != 0 : free_length(r, {0, rims_[r].length()}) > rounding_;
    };
    for (const Index a : fresh) {
      if (!is_wanting(a)) continue;
      tree_.search([&](const Box& box) { return box.overlaps(tree_.box(a)); },
                   [&](Index b) {
                     if (by_edge && rims_[a].edge != rims_[b].edge) return;
                     if ((b <= a && std::binary_search(fresh.begin(), fresh.end(), b)) || !is_wanting(b)) return;
                     for (const Stitch& s :
                          possible_stitches(rims_, a, b, by_edge, tolerance_between(rims_[a], rims_[b]), rounding_))
                       offers.emplace_back(preference(model, rims_, s), s);
                   });
    }
    std::stable_sort(offers.begin(), offers.end(), [](const auto& a, const auto& b) { return a.first < b.first; });
    for (auto& [order, stitch] : offers) {
      if (!has_room_for(stitch)) continue;
      stitch.gap = std::max(stitch.gap, measure_gap(rims_, stitch));
      add_stitch(stitch);
      touched.insert(touched.end(), stitch.rims.begin(), stitch.rims.end());
    }
  }
  const std::vector<Index> rims = whole_faces_of(std::move(touched));
  cover_rims(rims);
  find_corners(rims);
}

// In order. Short runs and corners follow a face's loops from rim to rim.
std::vector<Index> Sewing::whole_faces_of(std::vector<Index> rims) const {
  std::sort(rims.begin(), rims.end());
  std::vector<Index> all;
  for (const Index r : rims) {
    if (!all.empty() && r <= all.back()) continue;
    const Index end = rims_[r].side ? r + 1 : first_rim(rims_[r].object + 1);
    for (Index k = rims_[r].side ? r : first_rim(rims_[r].object); k < end; ++k) all.push_back(k);
  }
  return all;
}

void Sewing::sort_stretches(Index rim) {
  const auto place = [&](const Stretch& s) { return stitches_[s.stitch].from[s.own] + stitches_[s.stitch].to[s.own]; };
  std::sort(stretches_[rim].begin(), stretches_[rim].end(),
            [&](const Stretch& a, const Stretch& b) { return place(a) < place(b); });
}

// Parts the stitches that overlap, and adds one for each stretch that none has taken.
void Sewing::cover_rims(std::span<const Index> rims) {
  std::vector<Stitch> loose;
  for (const Index r : rims) {
    for (std::size_t k = stretches_[r].size(); k-- > 0;) {
      const auto [rim, number, own] = stretches_[r][k];
      stitches_[number].from[own] = as_found_[number].from[own];
      stitches_[number].to[own] = as_found_[number].to[own];
      if (!stitches_[number].is_shared()) remove_stitch(number);
    }
    sort_stretches(r);
    double reached = 0;
    const auto leave_loose = [&](double until) {
      if (until > reached) loose.push_back({.rims = {r, no_index}, .from = {reached, 0}, .to = {until, 0}});
    };
    for (const Stretch& stretch : stretches_[r]) {
      double& low = stretch.low(stitches_[stretch.stitch]);
      double& high = stretch.high(stitches_[stretch.stitch]);
      leave_loose(low);
      if (low < reached && reached < high) low = reached;
      reached = std::max(reached, high);
    }
    leave_loose(rims_[r].end());
  }
  collapse_short_runs(loose);
  for (const Stitch& stitch : loose) add_stitch(stitch);
  for (const Index r : rims) sort_stretches(r);
}

// Stretches that follow each other count together, or a free border of many short edges would shrink to a point.
void Sewing::collapse_short_runs(std::span<Stitch> loose) const {
  const auto length_of = [&](const Stitch& s) { return rims_[s.rims[0]].length_between(s.from.x, s.to.x); };
  const auto follows = [&](const Stitch& before, const Stitch& after) {
    const Rim& rim = rims_[before.rims[0]];
    return before.to.x == rim.end() && rim.next == after.rims[0] && after.from.x == 0;
  };
  for (std::size_t first = 0, end = 0; first < loose.size(); first = end) {
    double length = length_of(loose[end++]);
    while (end < loose.size() && follows(loose[end - 1], loose[end])) length += length_of(loose[end++]);
    const Rim& rim = rims_[loose[first].rims[0]];
    const double slack = rim.side ? 0 : std::max(2 * (rim.tolerance + rounding_), unstated_tolerance_);
    for (Stitch& stretch : loose.subspan(first, end - first))
      stretch.collapsed = length <= slack || length_of(stretch) <= 2 * rounding_;
  }
}

}  // namespace patchlab
