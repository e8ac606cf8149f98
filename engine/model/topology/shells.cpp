#include "patchlab/model/topology/shells.h"

#include <map>
#include <numeric>

#include "patchlab/geometry/differential.h"
#include "patchlab/model/analysis/duplicates.h"
#include "patchlab/model/disjoint_sets.h"

namespace patchlab {
namespace {

// Union-find that also tracks whether a patch is wound against the root of its set.
class WindingSets {
 public:
  explicit WindingSets(Index count) : parent_(count), against_(count, false) {
    std::iota(parent_.begin(), parent_.end(), 0);
  }

  std::pair<Index, bool> find(Index patch) {
    bool against = false;
    while (parent_[patch] != patch) {
      const Index up = parent_[patch];
      against_[patch] = against_[patch] != against_[up];
      parent_[patch] = parent_[up];
      against = against != against_[patch];
      patch = parent_[patch];
    }
    return {patch, against};
  }

  // False if the two were already joined the other way round, as in a Möbius strip.
  bool join(Index a, Index b, bool agree) {
    const auto [root_a, against_a] = find(a);
    const auto [root_b, against_b] = find(b);
    const bool roots_differ = (against_a != against_b) == agree;
    if (root_a == root_b) return !roots_differ;
    parent_[std::max(root_a, root_b)] = std::min(root_a, root_b);
    against_[std::max(root_a, root_b)] = roots_differ;
    return true;
  }

 private:
  std::vector<Index> parent_;
  std::vector<bool> against_;
};

// The sides that meet at each edge where more than two patches do, by the number of the first.
using CrowdedEdges = std::map<Index, std::vector<EdgeSpan>>;

// Patches that share a whole side have a seam each, from the first of them.
std::optional<Index> whole_side_of(const Seam& seam) {
  return seam.same_speed && !seam.is_open() ? std::optional(PatchAdjacency::edge_id(seam.a.patch, seam.a.side))
                                            : std::nullopt;
}

CrowdedEdges crowded_edges_of(const Model& model, std::span<const Seam> seams) {
  CrowdedEdges crowded;
  std::vector<bool> is_seen(all_sides.size() * model.patch_count(), false);
  for (const Seam& seam : seams) {
    const std::optional<Index> side = whole_side_of(seam);
    if (!side) continue;
    if (is_seen[*side]) crowded[*side] = {seam.a};
    is_seen[*side] = true;
  }
  for (const Seam& seam : seams) {
    const std::optional<Index> side = whole_side_of(seam);
    if (side && crowded.contains(*side)) crowded[*side].push_back(seam.b);
  }
  return crowded;
}

class ShellFinder {
 public:
  ShellFinder(const Model& model, std::span<const Seam> seams)
      : model_(model),
        seams_(seams),
        crowded_(crowded_edges_of(model, seams)),
        sets_(model.patch_count()),
        is_at_open_edge_(model.patch_count(), false),
        is_cancelled_(model.patch_count(), false),
        shells_{.against = std::vector<bool>(model.patch_count(), false)} {}

  Shells find() && {
    if (!crowded_.empty()) cancel_duplicates();
    for (const Seam& seam : seams_) {
      if (const std::optional<Index> side = whole_side_of(seam); !side || !crowded_.contains(*side)) join(seam);
    }
    join_patches_of_faces();
    for (auto& [first, sides] : crowded_) {
      std::erase_if(sides, [&](const EdgeSpan& side) { return is_cancelled_[side.patch]; });
      if (sides.size() == 2) join({sides[0], sides[1]});
    }
    for (const auto& [first, sides] : crowded_) open_unmatched(sides);
    gather();
    return std::move(shells_);
  }

 private:
  void cancel_duplicates() {
    std::map<Index, Index> waiting;  // for a partner, by the first patch in that place
    for (const auto& [first, later] : duplicated_patches(model_, HiddenPatches::included)) {
      if (model_.is_on_face(first) || model_.is_on_face(later)) continue;  // sewing has given each edge one partner
      Index& partner = waiting.emplace(first, first).first->second;
      if (partner != no_index) {
        is_cancelled_[partner] = is_cancelled_[later] = true;
        shells_.against[later] =
            glm::dot(normal(model_.patch(partner), Vec2(0.5)), normal(model_.patch(later), Vec2(0.5))) > 0;
      }
      partner = partner == no_index ? later : no_index;
    }
    DisjointSets pieces(model_.patch_count());
    for (const Seam& seam : seams_) {
      if (!seam.is_open()) pieces.unite(seam.a.patch, seam.b.patch);
    }
    std::vector<bool> has_rest(model_.patch_count(), false);
    for (Index p = 0; p < model_.patch_count(); ++p) {
      if (!is_cancelled_[p]) has_rest[pieces.root(p)] = true;
    }
    for (Index p = 0; p < model_.patch_count(); ++p)
      shells_.has_doubled_sheet = shells_.has_doubled_sheet || !has_rest[pieces.root(p)];
  }

  void join(const Seam& seam) {
    if (seam.is_open()) {
      is_at_open_edge_[seam.a.patch] = true;
    } else if (is_cancelled_[seam.a.patch] || is_cancelled_[seam.b.patch] ||
               !sets_.join(seam.a.patch, seam.b.patch, seam.winding_agrees())) {
      is_at_open_edge_[seam.a.patch] = is_at_open_edge_[seam.b.patch] = true;
    }
  }

  void join_patches_of_faces() {
    std::vector<Index> first_kept(model_.has_faces() ? model_.object_count() : 0, no_index);
    for (Index p = 0; p < model_.patch_count() && model_.has_faces(); ++p) {
      if (!model_.is_on_face(p) || model_.coverage(p) == Coverage::outside) continue;
      Index& first = first_kept[model_.object_of(p)];
      first = std::min(first, p);
      sets_.join(first, p, true);
    }
  }

  // Solids may touch along an edge. Each must then pass it as often in one direction as in the other.
  void open_unmatched(std::span<const EdgeSpan> sides) {
    std::map<Index, int> balances;  // by shell
    for (const EdgeSpan& side : sides) {
      const auto [root, against] = sets_.find(side.patch);
      balances[root] += side.runs_anticlockwise() != against ? 1 : -1;
    }
    for (const auto& [root, balance] : balances) {
      if (balance != 0) is_at_open_edge_[root] = true;
    }
  }

  void gather() {
    std::vector<Index>& shell_of = shells_.of_patch;
    shell_of.assign(model_.patch_count(), no_index);
    // A root may be in no shell itself: a trim loop can run out and back along a patch that it leaves out.
    std::vector<Index> shell_of_root = shell_of;
    for (Index p = 0; p < model_.patch_count(); ++p) {
      if (model_.coverage(p) == Coverage::outside || is_cancelled_[p]) continue;
      const auto [root, against] = sets_.find(p);
      if (shell_of_root[root] == no_index) {
        shell_of_root[root] = static_cast<Index>(shells_.list.size());
        shells_.list.emplace_back();
      }
      Shell& shell = shells_.list[shell_of[p] = shell_of_root[root]];
      shell.patches.push_back(p);
      shell.box.add(model_.tree().box(p));
      shell.closed = shell.closed && !is_at_open_edge_[p];
      shell.has_area = shell.has_area || !model_.adjacency().is_line(p);
      shells_.against[p] = against;
    }
  }

  const Model& model_;
  std::span<const Seam> seams_;
  CrowdedEdges crowded_;
  WindingSets sets_;
  std::vector<bool> is_at_open_edge_;
  std::vector<bool> is_cancelled_;
  Shells shells_;
};

}  // namespace

Shells find_shells(const Model& model, std::span<const Seam> seams) { return ShellFinder(model, seams).find(); }

}  // namespace patchlab
