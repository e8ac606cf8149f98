#include "patchlab/model/topology/shell_integrals.h"

#include "patchlab/geometry/query/trimmed_measures.h"
#include "patchlab/model/parallel.h"

namespace patchlab {

SurfaceIntegrals integrate(const Model& model, Index patch, const Vec3& apex) {
  if (model.coverage(patch) == Coverage::outside) return {};
  const TrimRegion* region = model.region(patch);
  return region != nullptr ? integrate(model.patch(patch), *region, apex) : integrate(model.patch(patch), apex);
}

std::vector<SurfaceIntegrals> integrate_each(const Model& model, std::span<const PatchesAbout> lists,
                                             const std::vector<bool>& flipped, Cancel cancel) {
  // One cut patch can take as long as a thousand whole ones.
  const std::size_t patches_in_task = model.has_faces() ? 1 : 16;
  constexpr std::size_t tasks_for_a_thread = 4;
  struct Task {
    std::size_t list;
    std::span<const Index> patches;
    SurfaceIntegrals sum;
  };
  std::vector<Task> tasks;
  for (std::size_t k = 0; k < lists.size(); ++k) {
    for (std::span<const Index> left = lists[k].patches; !left.empty();
         left = left.subspan(tasks.back().patches.size()))
      tasks.push_back({k, left.first(std::min(left.size(), patches_in_task))});
  }
  for_each_in_parallel(tasks.size(), tasks_for_a_thread, [&](std::size_t k) {
    Task& task = tasks[k];
    if (is_set(cancel)) return;
    for (const Index p : task.patches) task.sum.add(integrate(model, p, lists[task.list].apex), flipped[p] ? -1 : 1);
  });
  std::vector<SurfaceIntegrals> sums(lists.size());
  for (const Task& task : tasks) sums[task.list].add(task.sum);
  return sums;
}

}  // namespace patchlab
