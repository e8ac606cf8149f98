#include "patchlab/model/topology/orientation.h"

#include "patchlab/geometry/batch.h"
#include "patchlab/geometry/differential.h"
#include "patchlab/geometry/query/intersect.h"
#include "patchlab/geometry/query/quadrature.h"
#include "patchlab/geometry/weights.h"
#include "patchlab/model/analysis/measures.h"
#include "patchlab/model/topology/shells.h"

namespace patchlab {
namespace {

// Only the area and the volume. A rough result is enough for the sign of all but the thinnest shells.
SurfaceIntegrals shell_integrals(const Model& model, const Shell& shell, const std::vector<bool>& flipped,
                                 bool roughly) {
  const int steps = shell.patches.size() > 500 ? 2 : 12;
  std::vector<double> middles(steps);
  for (int i = 0; i < steps; ++i) middles[i] = (i + 0.5) / steps;
  BatchEvaluator grid(middles, middles);
  SurfaceIntegrals sum;
  for (const Index p : shell.patches) {
    const Patch patch = model.patch(p);
    const double sign = flipped[p] ? -1 : 1;
    if (!roughly || model.is_on_face(p) || has_uneven_weights(patch.points)) {
      sum.add(integrate(model, p, shell.box.centre()), sign);
      continue;
    }
    grid.evaluate(patch);
    for (std::size_t k = 0; k < grid.size(); ++k)
      sum.add(sample_integrals(grid, k, 1.0 / (steps * steps), shell.box.centre()), sign);
  }
  return sum;
}

// It is 0 for a sheet that is closed only by a copy of itself.
double enclosed_volume(const Model& model, const Shell& shell, const std::vector<bool>& flipped) {
  // Mean thicknesses, as shares of the shell's size.
  constexpr double roughly_told = 4e-3;
  constexpr double least_thickness = 1e-5;
  const double size = shell.box.diagonal();
  SurfaceIntegrals sum = shell_integrals(model, shell, flipped, true);
  const auto is_thinner_than = [&](double thickness) { return 2 * std::abs(sum.volume) <= thickness * sum.area; };
  if (is_thinner_than(roughly_told * size) &&
      !std::ranges::all_of(shell.patches, [&](Index p) { return model.is_on_face(p); }))
    sum = shell_integrals(model, shell, flipped, false);
  return is_thinner_than(std::min(least_thickness * size, model.weld_tolerance())) ? 0 : sum.volume;
}

bool encloses(const Model& model, const Shell& shell, const Vec3& point) {
  // A direction that no model lines up with.
  const Ray ray{point, glm::normalize(Vec3(0.5377, 0.7193, 0.4398))};
  const double step = std::max(1e-7 * shell.box.diagonal(), model.weld_tolerance());
  bool inside = false;
  for (const Index p : shell.patches) {
    if (model.adjacency().is_line(p) || !passes_through(model.tree().box(p), ray, 0, infinity)) continue;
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
  const PatchAdjacency& adjacency = model.adjacency();
  const auto facing = [&](Index edge) {
    return normal(model.subpatch_patch(PatchAdjacency::subpatch_of(edge)), on_side(PatchAdjacency::side_of(edge), 0.5));
  };
  for (Index edge = 0; edge < 4 * model.patch_count(); ++edge) {
    const Index subpatch = PatchAdjacency::subpatch_of(edge);
    if (!adjacency.is_line(subpatch) || adjacency.next_subpatch_of_patch(subpatch) != no_index) continue;
    for (const Index other : adjacency.edges().partners(edge)) {
      if (!adjacency.is_line(PatchAdjacency::subpatch_of(other)))
        flipped[subpatch] = flipped[adjacency.patch_of(PatchAdjacency::subpatch_of(other))] !=
                            (glm::dot(facing(edge), facing(other)) < 0);
    }
  }
}

}  // namespace

Orientation orient(const Model& model, std::span<const Seam> seams, OpenShells open_shells) {
  Shells found = find_shells(model, seams);
  const std::vector<Shell>& shells = found.list;
  Orientation result{std::move(found.against), model.patch_count() > 0, found.has_doubled_sheet};
  std::vector<Box> boxes;
  boxes.reserve(shells.size());
  for (const Shell& shell : shells) boxes.push_back(shell.box);
  const BoxTree tree(std::move(boxes));
  for (const Shell& shell : shells) {
    result.closed = result.closed && shell.closed;
    const auto against =
        std::count_if(shell.patches.begin(), shell.patches.end(), [&](Index p) { return result.flipped[p]; });
    bool turn = 2 * against > std::ssize(shell.patches);
    if (!shell.closed && open_shells == OpenShells::away_from_their_middle) {
      const double volume = shell_integrals(model, shell, result.flipped, true).volume;
      if (std::abs(volume) > 1e-2 * std::pow(shell.box.diagonal() / 2, 3)) turn = volume < 0;
    }
    if (shell.closed && shell.has_area) {
      const double volume = enclosed_volume(model, shell, result.flipped);
      result.has_doubled_sheet = result.has_doubled_sheet || volume == 0;
      turn = volume < 0;
      tree.search([&](const Box& box) { return box.contains(shell.box.centre()); },
                  [&](Index outer) { turn = turn != lies_within(model, shell, shells[outer]); });
    }
    for (const Index p : shell.patches) result.flipped[p] = result.flipped[p] != turn;
  }
  orient_lines(model, result.flipped);
  result.closed = result.closed && !result.has_doubled_sheet;
  return result;
}

}  // namespace patchlab
