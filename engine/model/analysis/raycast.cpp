#include "patchlab/model/analysis/raycast.h"

#include "patchlab/geometry/query/intersect.h"

namespace patchlab {

std::optional<SurfaceHit> cast_ray(const Model& model, const Ray& ray, double from, double to) {
  std::optional<SurfaceHit> first;
  model.tree().search([&](const Box& box) { return passes_through(box, ray, from, to); },
                      [&](Index p) {
                        if (model.is_hidden(p)) return;
                        const Patch patch = model.patch(p);
                        if (const std::optional<PatchHit> hit = intersect(patch, ray, from, to, model.region(p))) {
                          first = {p, hit->uv, hit->distance, evaluate(patch, hit->uv)};
                          to = hit->distance;
                        }
                      });
  return first;
}

}  // namespace patchlab
