#include "patchlab/model/analysis/measures.h"

#include <fmt/format.h>

#include "patchlab/geometry/bounds.h"
#include "patchlab/geometry/query/trimmed_measures.h"
#include "patchlab/model/topology/orientation.h"

namespace patchlab {

namespace {

void extend_to_coedge(Box& box, const Coedge& coedge, int part, double from, double to, double tolerance) {
  Box chord;
  for (const double t : {from, to}) chord.add(coedge.on_part(part, t).position);
  box.add(chord);
  // Each coordinate's own bend, so that a coedge in a plane that bounds the model is not followed all the way round.
  Vec3 bend(0);
  for (const double t : {from, to}) {
    const Vec3 step = coedge.on_part(part, to).position - coedge.on_part(part, from).position;
    bend = glm::max(bend, glm::abs(coedge.on_part(part, t).velocity * (to - from) - step));
  }
  const Box reach = box.grown(tolerance);
  if (coedge.sag(from, to) <= tolerance || (reach.contains(chord.min - bend) && reach.contains(chord.max + bend)))
    return;
  extend_to_coedge(box, coedge, part, from, (from + to) / 2, tolerance);
  extend_to_coedge(box, coedge, part, (from + to) / 2, to, tolerance);
}

}  // namespace

SurfaceIntegrals integrate(const Model& model, Index patch, const Vec3& apex) {
  if (model.coverage(patch) == Coverage::outside) return {};
  const TrimRegion* region = model.region(patch);
  return region != nullptr ? integrate(model.patch(patch), *region, apex) : integrate(model.patch(patch), apex);
}

Box surface_bounds(const Model& model, double share) {
  const double tolerance = share * model.hull().diagonal();
  // The corners come first, so that few patches are left that could reach further.
  Box box;
  for (Index p = 0; p < model.patch_count(); ++p) {
    if (model.coverage(p) == Coverage::inside) box.add(cartesian(model.patch(p).corner(0)));
  }
  for (const Coedge& coedge : model.sewing().coedges()) box.add(coedge.at(0).position);
  for (const Coedge& coedge : model.sewing().coedges()) {
    for (int part = 0; part < coedge.part_count() && !coedge.side; ++part)
      extend_to_coedge(box, coedge, part, part, part + 1, tolerance + 1e-14 * max_norm(box.centre()));
  }
  for (Index p = 0; p < model.patch_count(); ++p) {
    const Box& hull = model.tree().box(p);
    if (hull.empty() || (box.contains(hull.min) && box.contains(hull.max))) continue;
    if (const TrimRegion* region = model.region(p)) {
      extend_to_interior(box, model.patch(p), *region, tolerance);
    } else {
      extend_to_surface(box, model.patch(p), tolerance);
    }
  }
  for (const Model::Curve& curve : model.curves()) {
    for (const Bezier& segment : curve.segments) extend_to_surface(box, as_patch(segment), tolerance);
  }
  return box;
}

Measures measure(const Model& model, std::span<const Seam> seams, const std::atomic<bool>* cancel) {
  const Orientation orientation = orient(model, seams, OpenShells::as_most_patches);
  const Vec3 apex = model.tree().bounds().centre();
  SurfaceIntegrals sum;
  for (Index p = 0; p < model.patch_count() && (cancel == nullptr || !*cancel); ++p) {
    sum.add(integrate(model, p, apex), orientation.flipped[p] ? -1 : 1);
  }
  Measures result{.area = sum.area, .has_doubled_sheet = orientation.has_doubled_sheet};
  if (orientation.closed) result.volume = sum.volume;
  if (orientation.closed && sum.volume > 0) result.centroid = apex + sum.moment / sum.volume;
  const auto share = [](double error, double of) { return error > 0 ? std::min(error / std::abs(of), 1.0) : 0; };
  result.error = std::max(share(sum.area_error, sum.area), result.volume ? share(sum.volume_error, sum.volume) : 0);
  return result;
}

std::string Measures::warning() const {
  return fmt::format("the measures did not converge to {:g}, and may be off by {:.1g}%", converged_error, 100 * error);
}

}  // namespace patchlab
