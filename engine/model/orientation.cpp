#include "patchlab/model/orientation.h"

#include <numeric>

#include "patchlab/geometry/batch.h"
#include "patchlab/geometry/differential.h"
#include "patchlab/geometry/intersect.h"
#include "patchlab/geometry/quadrature.h"
#include "patchlab/geometry/weights.h"
#include "patchlab/model/measures.h"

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

struct Shell {
  std::vector<Index> patches;
  Box box;
  bool closed = true;
  bool has_area = false;  // more than lines
};

// Roughly, which is enough for its sign.
double signed_volume(const Model& model, const Shell& shell, const std::vector<bool>& flipped) {
  const int steps = shell.patches.size() > 500 ? 2 : 12;
  std::vector<double> middles(steps);
  for (int i = 0; i < steps; ++i) middles[i] = (i + 0.5) / steps;
  BatchEvaluator grid(middles, middles);
  double volume = 0;
  for (const Index p : shell.patches) {
    const Patch patch = model.patch(p);
    const double sign = flipped[p] ? -1 : 1;
    if (model.is_on_face(p) || has_uneven_weights(patch.points)) {
      volume += sign * integrate(model, p, shell.box.centre()).volume;
      continue;
    }
    grid.evaluate(patch);
    for (std::size_t k = 0; k < grid.size(); ++k) {
      volume += sign * grid.area_element(k) * glm::dot(grid.position(k) - shell.box.centre(), grid.normal(k)) /
                (3 * steps * steps);
    }
  }
  return volume;
}

bool encloses(const Model& model, const Shell& shell, const Vec3& point) {
  // A direction that no model lines up with.
  const Ray ray{point, glm::normalize(Vec3(0.5377, 0.7193, 0.4398))};
  const double step = std::max(1e-7 * shell.box.diagonal(), model.weld_tolerance());
  bool inside = false;
  for (const Index p : shell.patches) {
    if (model.quilt().is_line(p) || !passes_through(model.tree().box(p), ray, 0, infinity)) continue;
    const TrimRegion* region = model.region(p);
    const Patch patch = region != nullptr ? model.patch(p) : balanced({model.patch(p)}).patch;
    const auto hit_after = [&](double distance) { return intersect(patch, ray, distance + step, infinity, region); };
    for (auto hit = hit_after(0); hit; hit = hit_after(hit->distance)) inside = !inside;
  }
  return inside;
}

Vec3 point_of(const Model& model, Index patch) {
  const TrimRegion* region = model.region(patch);
  if (region != nullptr) return evaluate(model.patch(patch), region->arcs[0].at(0.41));
  return evaluate(balanced({model.patch(patch)}).patch, {0.41, 0.57});
}

bool lies_within(const Model& model, const Shell& inner, const Shell& outer) {
  if (!outer.closed || !outer.box.contains(inner.box.centre()) || outer.box.diagonal() <= inner.box.diagonal())
    return false;
  // Faces of another group are another part of an assembly, not a cavity.
  const auto group_of = [&](const Shell& shell) { return model.object(model.object_of(shell.patches[0])).group; };
  if (model.is_on_face(inner.patches[0]) && group_of(inner) != group_of(outer)) return false;
  for (std::size_t k = 0; k < inner.patches.size(); k += inner.patches.size() / 16 + 1) {
    if (!encloses(model, outer, point_of(model, inner.patches[k]))) return false;
  }
  return true;
}

// A patch that is only a line has no seams, but its sliver of volume must still count with its neighbours' sign.
void orient_lines(const Model& model, std::vector<bool>& flipped) {
  const Quilt& quilt = model.quilt();
  const auto facing = [&](Index edge) {
    return normal(model.swatch_patch(Quilt::swatch_of(edge)), on_side(Quilt::side_of(edge), 0.5));
  };
  for (Index edge = 0; edge < 4 * model.patch_count(); ++edge) {
    const Index swatch = Quilt::swatch_of(edge);
    if (!quilt.is_line(swatch) || quilt.next_swatch_of_patch(swatch) != no_index) continue;
    for (const Index other : quilt.edges().partners(edge)) {
      if (!quilt.is_line(Quilt::swatch_of(other)))
        flipped[swatch] =
            flipped[quilt.patch_of(Quilt::swatch_of(other))] != (glm::dot(facing(edge), facing(other)) < 0);
    }
  }
}

}  // namespace

Orientation orient(const Model& model, std::span<const Seam> seams, OpenShells open_shells) {
  WindingSets sets(model.patch_count());
  std::vector<bool> at_open_edge(model.patch_count(), false);
  for (const Seam& seam : seams) {
    if (seam.is_open() || !sets.join(seam.a.patch, seam.b.patch, seam.winding_agrees()))
      at_open_edge[seam.a.patch] = true;
  }

  std::vector<Index> first_kept(model.has_faces() ? model.object_count() : 0, no_index);
  for (Index p = 0; p < model.patch_count() && model.has_faces(); ++p) {
    if (!model.is_on_face(p) || model.coverage(p) == Coverage::outside) continue;
    Index& first = first_kept[model.object_of(p)];
    first = std::min(first, p);
    sets.join(first, p, true);
  }

  Orientation result{std::vector<bool>(model.patch_count()), model.patch_count() > 0};
  std::vector<Shell> shells;
  std::vector<Index> shell_of(model.patch_count());
  for (Index p = 0; p < model.patch_count(); ++p) {
    if (model.coverage(p) == Coverage::outside) continue;
    const auto [root, against] = sets.find(p);
    if (root == p) {  // a root is the first patch of its shell
      shell_of[p] = static_cast<Index>(shells.size());
      shells.emplace_back();
    }
    Shell& shell = shells[shell_of[root]];
    shell.patches.push_back(p);
    shell.box.add(model.tree().box(p));
    shell.closed = shell.closed && !at_open_edge[p];
    shell.has_area = shell.has_area || !model.quilt().is_line(p);
    result.flipped[p] = against;
  }

  std::vector<Box> boxes;
  boxes.reserve(shells.size());
  for (const Shell& shell : shells) boxes.push_back(shell.box);
  const BoxTree tree(std::move(boxes));
  for (const Shell& shell : shells) {
    result.closed = result.closed && shell.closed;
    const auto against =
        std::count_if(shell.patches.begin(), shell.patches.end(), [&](Index p) { return result.flipped[p]; });
    bool turn = 2 * against > std::ssize(shell.patches);
    if (shell.closed || open_shells == OpenShells::away_from_their_middle) {
      const double volume = signed_volume(model, shell, result.flipped);
      if (shell.closed || std::abs(volume) > 1e-2 * std::pow(shell.box.diagonal() / 2, 3)) turn = volume < 0;
    }
    if (shell.closed && shell.has_area) {
      tree.search([&](const Box& box) { return box.contains(shell.box.centre()); },
                  [&](Index outer) { turn = turn != lies_within(model, shell, shells[outer]); });
    }
    for (const Index p : shell.patches) result.flipped[p] = result.flipped[p] != turn;
  }
  orient_lines(model, result.flipped);
  return result;
}

}  // namespace patchlab
