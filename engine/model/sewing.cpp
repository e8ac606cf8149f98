#include "patchlab/model/sewing.h"

#include "patchlab/model/disjoint_sets.h"
#include "patchlab/model/model.h"

namespace patchlab {
namespace {

// Faces that no file has joined meet if they are within this share of the model. Exporters fit their trim curves to
// about half of that.
constexpr double unstated_share = 2e-4;
// Inward directions with a greater cosine mean that the faces lie on each other, as where two solids touch.
constexpr double folded_cosine = 0.999;

void append_face_rims(const Model& model, Index object, Index first, std::vector<Rim>& rims) {
  for (const std::vector<LaidCurve>& loop : model.layout(object)->loops) {
    const auto loop_start = static_cast<Index>(first + rims.size());
    for (std::size_t k = 0; k < loop.size(); ++k) {
      Rim& rim = rims.emplace_back();
      rim.object = object;
      rim.edge = loop[k].edge;
      rim.tolerance = model.object(object).shape.as<Nurbs>()->trim.tolerance;
      rim.next = loop_start + static_cast<Index>((k + 1) % loop.size());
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

// The stretches of each rim that stitches have taken.
class Claims {
 public:
  explicit Claims(std::span<const Rim> rims) : rims_(rims), taken_(rims.size()) {}

  void add(const Stitch& stitch) {
    for (const int k : {0, 1}) taken_[stitch.rims[k]].push_back(lengths_of(stitch, k));
  }

  bool is_full(Index rim, double slack) const {
    return !taken_[rim].empty() && free_length(rim, {0, rims_[rim].length()}) <= slack;
  }

  // Neighbouring stitches may overlap a little at their ends.
  bool has_room_for(const Stitch& stitch) const {
    const auto fits = [&](int k) {
      const Vec2 wanted = lengths_of(stitch, k);
      return taken_[stitch.rims[k]].empty() || free_length(stitch.rims[k], wanted) > 0.75 * (wanted.y - wanted.x);
    };
    return fits(0) && fits(1);
  }

 private:
  Vec2 lengths_of(const Stitch& stitch, int k) const {
    const Rim& rim = rims_[stitch.rims[k]];
    return {rim.length_to(std::min(stitch.from[k], stitch.to[k])),
            rim.length_to(std::max(stitch.from[k], stitch.to[k]))};
  }

  double free_length(Index rim, const Vec2& wanted) const {
    double length = wanted.y - wanted.x;
    for (const Vec2& taken : taken_[rim])
      length -= std::max(0.0, std::min(wanted.y, taken.y) - std::max(wanted.x, taken.x));
    return length;
  }

  std::span<const Rim> rims_;
  std::vector<std::vector<Vec2>> taken_;
};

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

// In the order of the rims, and along each.
std::vector<Stretch> stretches_of(const std::vector<Stitch>& stitches) {
  std::vector<Stretch> stretches;
  for (Index s = 0; s < stitches.size(); ++s) {
    for (int own = 0; own < (stitches[s].is_shared() ? 2 : 1); ++own)
      stretches.push_back({stitches[s].rims[own], s, own});
  }
  const auto place = [&](const Stretch& s) {
    return std::pair(s.rim, stitches[s.stitch].from[s.own] + stitches[s.stitch].to[s.own]);
  };
  std::sort(stretches.begin(), stretches.end(),
            [&](const Stretch& a, const Stretch& b) { return place(a) < place(b); });
  return stretches;
}

}  // namespace

Sewing::Sewing(const Model& model)
    : rounding_(model.weld_tolerance()), unstated_tolerance_(unstated_share * model.tree().bounds().diagonal()) {
  for (Index i = 0; i < model.object_count() && model.has_faces(); ++i) {
    if (model.layout(i) != nullptr) append_face_rims(model, i, 0, rims_);
  }
  add_open_sides(model);
  sew(model, std::vector(rims_.size(), true));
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
  std::vector<bool> is_new(rims_.size(), false);
  for (Index r = 0; r < rims_.size(); ++r) {
    if (is_new[r] || !std::binary_search(objects.begin(), objects.end(), rims_[r].object)) continue;
    std::vector<Rim> fresh;
    if (const std::optional<Side> side = rims_[r].side) {
      fresh.push_back(side_rim(model, rims_[r].patch(0), *side));
    } else {
      append_face_rims(model, rims_[r].object, r, fresh);
    }
    std::fill_n(is_new.begin() + r, fresh.size(), true);
    std::move(fresh.begin(), fresh.end(), rims_.begin() + r);
  }
  if (std::find(is_new.begin(), is_new.end(), true) == is_new.end()) return;
  std::erase_if(shared_, [&](const Stitch& s) { return is_new[s.rims[0]] || is_new[s.rims[1]]; });
  sew(model, is_new);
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

std::span<const Stretch> Sewing::stretches(Index rim) const {
  const auto first_from = [&](Index r) {
    return std::partition_point(stretches_.begin(), stretches_.end(), [&](const Stretch& s) { return s.rim < r; });
  };
  return {first_from(rim), first_from(rim + 1)};
}

double Sewing::tolerance_between(const Rim& a, const Rim& b) const {
  const double stated = a.tolerance + b.tolerance + 2 * rounding_;
  // The two sides of a narrow face are no seam.
  const bool is_exact =
      (a.side && b.side) || a.object == b.object || (a.edge != 0 && a.edge == b.edge && a.tolerance + b.tolerance > 0);
  return is_exact ? stated : std::max(stated, unstated_tolerance_);
}

void Sewing::sew(const Model& model, const std::vector<bool>& is_new) {
  std::vector<Box> boxes;
  boxes.reserve(rims_.size());
  for (const Rim& rim : rims_) boxes.push_back(rim.hull().grown(rim.tolerance + rounding_ + unstated_tolerance_ / 2));
  const BoxTree tree(std::move(boxes));
  Claims claims(rims_);
  for (const Stitch& stitch : shared_) claims.add(stitch);

  // What the file has joined comes first. Whatever is left, by position.
  for (const bool by_edge : {true, false}) {
    std::vector<std::pair<decltype(preference(model, rims_, {})), Stitch>> offers;
    const auto is_wanting = [&](Index r) {
      return by_edge ? rims_[r].edge != 0 : rims_[r].length() > rounding_ && !claims.is_full(r, rounding_);
    };
    for (Index a = 0; a < rims_.size(); ++a) {
      if (!is_new[a] || !is_wanting(a)) continue;
      tree.search([&](const Box& box) { return box.overlaps(tree.box(a)); },
                  [&](Index b) {
                    if ((is_new[b] && b <= a) || (by_edge && rims_[a].edge != rims_[b].edge) || !is_wanting(b)) return;
                    for (const Stitch& s :
                         possible_stitches(rims_, a, b, by_edge, tolerance_between(rims_[a], rims_[b]), rounding_))
                      offers.emplace_back(preference(model, rims_, s), s);
                  });
    }
    std::stable_sort(offers.begin(), offers.end(), [](const auto& a, const auto& b) { return a.first < b.first; });
    for (auto& [order, stitch] : offers) {
      if (!claims.has_room_for(stitch)) continue;
      stitch.gap = std::max(stitch.gap, measure_gap(rims_, stitch));
      claims.add(stitch);
      shared_.push_back(stitch);
    }
  }
  cover_rims();
  find_corners();
}

// Parts the stitches that overlap, and adds one for each stretch that none has taken.
void Sewing::cover_rims() {
  stitches_ = shared_;
  const std::vector<Stretch> stretches = stretches_of(stitches_);
  std::vector<Stitch> loose;
  auto stretch = stretches.begin();
  for (Index r = 0; r < rims_.size(); ++r) {
    const Rim& rim = rims_[r];
    double reached = 0;
    const auto leave_loose = [&](double until) {
      if (until > reached) loose.push_back({.rims = {r, no_index}, .from = {reached, 0}, .to = {until, 0}});
    };
    for (; stretch != stretches.end() && stretch->rim == r; ++stretch) {
      double& low = stretch->low(stitches_[stretch->stitch]);
      double& high = stretch->high(stitches_[stretch->stitch]);
      leave_loose(low);
      if (low < reached && reached < high) low = reached;
      reached = std::max(reached, high);
    }
    leave_loose(rim.end());
  }
  collapse_short_runs(loose);
  stitches_.insert(stitches_.end(), loose.begin(), loose.end());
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

// By which stretch follows which, and never by position, so that faces of one solid close up whatever their gaps.
void Sewing::find_corners() {
  DisjointSets ends(2 * stitches_.size());
  const auto end_of = [&](const Stretch& s, bool high) {
    return 2 * s.stitch + (high == s.rises(stitches_[s.stitch]) ? 1 : 0);
  };
  stretches_ = stretches_of(stitches_);
  for (std::size_t k = 0; k < stretches_.size(); ++k) {
    const Stretch& stretch = stretches_[k];
    const Index next = rims_[stretch.rim].next;
    const auto unite = [&](Index end) { ends.unite(end, end_of(stretch, true)); };
    if (stitches_[stretch.stitch].collapsed) unite(end_of(stretch, false));
    if (k + 1 < stretches_.size() && stretches_[k + 1].rim == stretch.rim) {
      unite(end_of(stretches_[k + 1], false));
    } else if (next != no_index) {
      unite(end_of(stretches(next)[0], false));
    }
  }

  std::vector<Index> numbers(2 * stitches_.size(), no_index);
  std::vector<Box> boxes;
  for (const Stretch& stretch : stretches_) {
    Stitch& stitch = stitches_[stretch.stitch];
    for (const Index end : {0, 1}) {
      Index& number = numbers[ends.root(2 * stretch.stitch + end)];
      if (number == no_index) {
        number = static_cast<Index>(boxes.size());
        boxes.emplace_back();
      }
      stitch.corners[end] = number;
      boxes[number].add(rims_[stretch.rim].at((end == 0 ? stitch.from : stitch.to)[stretch.own]).position);
    }
  }
  corners_.clear();
  for (const Box& box : boxes) corners_.push_back({box.centre(), box.diagonal() / 2});
}

}  // namespace patchlab
