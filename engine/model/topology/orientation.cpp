#include "patchlab/model/topology/orientation.h"

#include "patchlab/geometry/batch.h"
#include "patchlab/geometry/differential.h"
#include "patchlab/geometry/query/intersect.h"
#include "patchlab/geometry/query/quadrature.h"
#include "patchlab/geometry/weights.h"
#include "patchlab/model/topology/shell_integrals.h"
#include "patchlab/model/topology/shells.h"

namespace patchlab {
namespace {

// Only the area and the volume, which is enough for the sign of all but the thinnest shells.
SurfaceIntegrals rough_integrals(const Model& model, const Shell& shell, const std::vector<bool>& flipped) {
  const int steps = shell.patches.size() > 500 ? 2 : 12;
  std::vector<double> middles(steps);
  for (int i = 0; i < steps; ++i) middles[i] = (i + 0.5) / steps;
  BatchEvaluator grid(middles, middles);
  SurfaceIntegrals sum;
  for (const Index p : shell.patches) {
    const Patch patch = model.patch(p);
    const double sign = flipped[p] ? -1 : 1;
    if (model.is_on_face(p) || has_uneven_weights(patch.points)) {
      sum.add(integrate(model, p, shell.box.centre()), sign);
      continue;
    }
    grid.evaluate(patch);
    for (std::size_t k = 0; k < grid.size(); ++k)
      sum.add(sample_integrals(grid, k, 1.0 / (steps * steps), shell.box.centre()), sign);
  }
  return sum;
}

bool is_thinner_than(const SurfaceIntegrals& sum, double thickness) {
  return 2 * std::abs(sum.volume) <= thickness * sum.area;
}

// Of each shell, signed as it is wound. It is 0 for one that is open, or closed only by a copy of itself.
std::vector<double> enclosed_volumes(const Model& model, Orientation& found, Cancel cancel) {
  // Mean thicknesses, as shares of the shell's size.
  constexpr double roughly_told = 4e-3;
  constexpr double least_thickness = 1e-5;
  std::vector<double> volumes(found.shells.size(), 0);
  std::vector<Index> unsure;
  std::vector<PatchesAbout> lists;
  for (Index k = 0; k < found.shells.size() && !is_set(cancel); ++k) {
    const Shell& shell = found.shells[k];
    if (!shell.closed || !shell.has_area) continue;
    // Faces have no rough rule.
    if (std::ranges::none_of(shell.patches, [&](Index p) { return model.is_on_face(p); })) {
      const SurfaceIntegrals rough = rough_integrals(model, shell, found.flipped);
      volumes[k] = rough.volume;
      if (!is_thinner_than(rough, roughly_told * shell.box.diagonal())) continue;
    }
    unsure.push_back(k);
    lists.push_back({shell.patches, shell.box.centre()});
  }
  const std::vector<SurfaceIntegrals> sums = integrate_each(model, lists, found.flipped, cancel);
  for (std::size_t k = 0; k < unsure.size(); ++k) {
    Shell& shell = found.shells[unsure[k]];
    shell.integrals = sums[k];
    const double least = std::min(least_thickness * shell.box.diagonal(), model.weld_tolerance());
    volumes[unsure[k]] = is_thinner_than(sums[k], least) ? 0 : sums[k].volume;
  }
  return volumes;
}

void turn_over(const Shell& shell, std::vector<bool>& flipped) {
  for (const Index p : shell.patches) flipped[p] = !flipped[p];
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
  if (!outer.box.contains(inner.box.centre()) || outer.box.diagonal() <= inner.box.diagonal()) return false;
  // Faces of another group are another part of an assembly, not a cavity.
  const auto group_of = [&](const Shell& shell) { return model.object(model.object_of(shell.patches[0])).group; };
  if (model.is_on_face(inner.patches[0]) && group_of(inner) != group_of(outer)) return false;
  for (std::size_t k = 0; k < inner.patches.size(); k += inner.patches.size() / 16 + 1) {
    if (!encloses(model, outer, point_of(model, inner.patches[k]))) return false;
  }
  return true;
}

// For each shell that is a cavity, the outer shell of its solid. `no_index` for the others.
std::vector<Index> holders_of_cavities(const Model& model, std::span<const Shell> shells,
                                       std::span<const double> volumes) {
  std::vector<Box> boxes(shells.size());
  for (Index k = 0; k < shells.size(); ++k) boxes[k] = volumes[k] != 0 ? shells[k].box : Box{};
  const BoxTree tree(std::move(boxes));
  std::vector<Index> holders(shells.size(), no_index);
  for (Index k = 0; k < shells.size(); ++k) {
    if (volumes[k] == 0) continue;
    int depth = 0;
    Index smallest = no_index;
    tree.search([&](const Box& box) { return box.contains(shells[k].box.centre()); },
                [&](Index outer) {
                  if (!lies_within(model, shells[k], shells[outer])) return;
                  if (depth++ == 0 || shells[outer].box.diagonal() < shells[smallest].box.diagonal()) smallest = outer;
                });
    if (depth % 2 == 1) holders[k] = smallest;
  }
  // Where shells cross, the smallest around a cavity may be a cavity too.
  for (Index& holder : holders) {
    while (holder != no_index && holders[holder] != no_index) holder = holders[holder];
  }
  return holders;
}

// A patch that is only a line has no seams, but its sliver of volume must still count with its neighbours' sign.
// Returns each such patch with a neighbour.
std::vector<std::pair<Index, Index>> orient_lines(const Model& model, std::vector<bool>& flipped) {
  std::vector<std::pair<Index, Index>> found;
  const PatchAdjacency& adjacency = model.adjacency();
  const auto facing = [&](Index edge) {
    return normal(model.subpatch_patch(PatchAdjacency::subpatch_of(edge)), on_side(PatchAdjacency::side_of(edge), 0.5));
  };
  for (Index edge = 0; edge < 4 * model.patch_count(); ++edge) {
    const Index subpatch = PatchAdjacency::subpatch_of(edge);
    if (!adjacency.is_line(subpatch) || adjacency.next_subpatch_of_patch(subpatch) != no_index) continue;
    for (const Index other : adjacency.edges().partners(edge)) {
      if (adjacency.is_line(PatchAdjacency::subpatch_of(other))) continue;
      const Index beside = adjacency.patch_of(PatchAdjacency::subpatch_of(other));
      flipped[subpatch] = flipped[beside] != (glm::dot(facing(edge), facing(other)) < 0);
      found.emplace_back(subpatch, beside);
    }
  }
  return found;
}

}  // namespace

Orientation orient(const Model& model, std::span<const Seam> seams, Cancel cancel) {
  Shells found = find_shells(model, seams);
  Orientation result{std::move(found.list),     {},
                     std::move(found.of_patch), std::move(found.against),
                     model.patch_count() > 0,   found.has_doubled_sheet};
  const std::vector<double> volumes = enclosed_volumes(model, result, cancel);
  if (is_set(cancel)) return result;
  const std::vector<Index> holders = holders_of_cavities(model, result.shells, volumes);
  std::vector<Index> solid_of(result.shells.size(), no_index);
  for (Index k = 0; k < result.shells.size(); ++k) {
    Shell& shell = result.shells[k];
    result.closed = result.closed && shell.closed;
    result.has_doubled_sheet = result.has_doubled_sheet || (shell.closed && shell.has_area && volumes[k] == 0);
    const auto against = std::ranges::count_if(shell.patches, [&](Index p) { return result.flipped[p]; });
    if (volumes[k] != 0 ? (volumes[k] < 0) == (holders[k] == no_index) : 2 * against > std::ssize(shell.patches)) {
      turn_over(shell, result.flipped);
      if (shell.integrals) shell.integrals->turn_over();
    }
    if (volumes[k] == 0 || holders[k] != no_index) continue;
    solid_of[k] = static_cast<Index>(result.solids.size());
    result.solids.push_back({k});
  }
  for (Index k = 0; k < holders.size(); ++k) {
    if (holders[k] != no_index) result.solids[solid_of[holders[k]]].cavities.push_back(k);
  }
  for (const auto& [line, beside] : orient_lines(model, result.flipped)) {
    if (result.shell_of[line] != no_index && !result.shells[result.shell_of[line]].has_area)
      result.shells[result.shell_of[line]].host = result.shell_of[beside];
  }
  result.closed = result.closed && !result.has_doubled_sheet;
  return result;
}

std::vector<bool> flipped_outward(const Model& model, const Orientation& orientation) {
  constexpr double least_hollowness = 1e-2;  // of the volume, for the cube of the shell's radius
  std::vector<bool> flipped = orientation.flipped;
  for (const Shell& shell : orientation.shells) {
    if (!shell.closed &&
        rough_integrals(model, shell, flipped).volume < -least_hollowness * std::pow(shell.box.diagonal() / 2, 3))
      turn_over(shell, flipped);
  }
  orient_lines(model, flipped);
  return flipped;
}

}  // namespace patchlab
