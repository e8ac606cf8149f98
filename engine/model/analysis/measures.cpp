#include "patchlab/model/analysis/measures.h"

#include <fmt/format.h>

#include <map>

#include "patchlab/geometry/transform.h"
#include "patchlab/model/topology/shell_integrals.h"

namespace patchlab {
namespace {

// Of one part, in its own coordinates.
struct PartSums {
  SurfaceIntegrals sum;  // the volume and the moment are those of its solids, and the moment is about the origin
  std::size_t solids = 0;
  bool closed = false;
  bool has_doubled_sheet = false;
};

// Each shell is measured about its own middle. Where faces leave gaps, the volume depends on that point.
std::vector<SurfaceIntegrals> shell_sums(const Model& part, const Topology& topology, Cancel cancel) {
  const std::vector<Shell>& shells = topology.shells;
  std::vector<PatchesAbout> lists;
  for (const Shell& shell : shells) {
    const Vec3 apex = (shell.host != no_index ? shells[shell.host] : shell).box.centre();
    lists.push_back({shell.integrals ? std::span<const Index>() : shell.patches, apex});
  }
  std::vector<Index> in_no_shell;
  for (Index p = 0; p < part.patch_count(); ++p) {
    if (topology.shell_of[p] == no_index && part.coverage(p) != Coverage::outside) in_no_shell.push_back(p);
  }
  lists.push_back({in_no_shell, part.tree().bounds().centre()});
  std::vector<SurfaceIntegrals> sums = integrate_each(part, lists, topology.flipped, cancel);
  for (Index k = 0; k < shells.size(); ++k) {
    if (shells[k].integrals) sums[k].add(*shells[k].integrals);
    if (shells[k].host != no_index) sums[shells[k].host].add(std::exchange(sums[k], {}));
  }
  return sums;
}

PartSums find_sums(const Model& part, double gap, Cancel cancel) {
  const std::shared_ptr<const Topology> topology = topology_within(part, gap, cancel);
  if (is_set(cancel)) return {};
  const std::vector<SurfaceIntegrals> sums = shell_sums(part, *topology, cancel);
  PartSums found{{}, topology->solids.size(), topology->closed, topology->has_doubled_sheet};
  for (const SurfaceIntegrals& sum : sums) found.sum.add({.area = sum.area, .area_error = sum.area_error});
  const auto add_volume = [&](Index shell) {
    const SurfaceIntegrals& sum = sums[shell];
    found.sum.add({.volume = sum.volume,
                   .moment = sum.moment + sum.volume * topology->shells[shell].box.centre(),
                   .volume_error = sum.volume_error});
  };
  for (const Solid& solid : topology->solids) {
    add_volume(solid.outer);
    for (const Index cavity : solid.cavities) add_volume(cavity);
  }
  return found;
}

PartSums sums_of(const Model& part, double gap, Cancel cancel) {
  if (gap > 0) return find_sums(part, gap, cancel);
  return *part.remembered().get<PartSums>([&] { return find_sums(part, gap, cancel); }, cancel);
}

}  // namespace

Measures measure(const Model& model, double gap, Cancel cancel) {
  std::map<Index, PartSums> by_part;
  Measures result;
  SurfaceIntegrals total;
  std::optional<bool> closed;
  for (const auto& [part, use, number] : model.placed_parts()) {
    if (part.patch_count() == 0) continue;
    const double scale = scale_of(use.placement);
    const auto [known, is_new] = by_part.try_emplace(use.part);
    if (is_new) known->second = sums_of(part, gap / model.largest_scale(use.part), cancel);
    const auto& [sum, solids, is_closed, has_doubled_sheet] = known->second;
    const double square = scale * scale;
    const double cube = square * scale;
    total.add({square * sum.area, cube * sum.volume, cube * Vec3(use.placement * Vec4(sum.moment, sum.volume)),
               square * sum.area_error, cube * sum.volume_error});
    result.solids += solids;
    result.has_doubled_sheet = result.has_doubled_sheet || has_doubled_sheet;
    closed = closed.value_or(true) && is_closed;
  }
  result.area = total.area;
  result.solid_volume = total.volume;
  if (closed.value_or(false)) result.volume = total.volume;
  if (result.volume > 0) result.centroid = total.moment / total.volume;
  const auto share = [](double error, double of) { return error > 0 ? std::min(error / std::abs(of), 1.0) : 0; };
  result.error = std::max(share(total.area_error, total.area), share(total.volume_error, total.volume));
  return result;
}

std::string Measures::warning() const {
  return fmt::format("the measures did not converge to {:g}, and may be off by {:.1g}%", converged_error, 100 * error);
}

}  // namespace patchlab
