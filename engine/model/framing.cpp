#include "patchlab/model/framing.h"

#include "patchlab/geometry/bounds.h"
#include "patchlab/geometry/transform.h"

namespace patchlab {
namespace {

void add_samples(const Patch& patch, int steps, std::vector<Vec3>& points, const TrimRegion* region = nullptr) {
  for (int j = 0; j <= (patch.degree_v > 0 ? steps : 0); ++j) {
    for (int i = 0; i <= steps; ++i) {
      const Vec2 uv = Vec2(i, j) / static_cast<double>(steps);
      if (region == nullptr || region->contains(uv)) points.push_back(evaluate(patch, uv));
    }
  }
}

Box box_of(const std::vector<Vec3>& points) {
  Box box;
  for (const Vec3& p : points) box.add(p);
  return box;
}

std::vector<Vec3> own_outline(const Model& model, std::span<const Index> objects) {
  std::vector<bool> wanted(model.object_count(), objects.empty());
  for (const Index object : objects) wanted[object] = true;
  std::vector<Index> patches;
  for (Index p = 0; p < model.patch_count(); ++p) {
    if (wanted[model.object_of(p)] && !model.is_hidden(p)) patches.push_back(p);
  }
  std::vector<Vec3> points;
  if (patches.size() <= 500) {
    for (const Index p : patches) add_samples(model.patch(p), 8, points, model.region(p));
    for (const Coedge& coedge : model.sewing().coedges()) {
      if (coedge.side || !wanted[coedge.object] || model.object(coedge.object).hidden) continue;
      for (int k = 0; k < 4 * coedge.part_count(); ++k) points.push_back(coedge.at(k / 4.0).position);
    }
  } else {
    // Patches this many are small, and runs of them in file order are usually close together.
    const std::size_t run = patches.size() / 5000 + 1;
    for (std::size_t first = 0; first < patches.size(); first += run) {
      Box box;
      for (std::size_t k = first; k < std::min(first + run, patches.size()); ++k) box.add(model.tree().box(patches[k]));
      for (int c = 0; c < 8; ++c) points.push_back(box.corner(c));
    }
  }
  for (const Model::Curve& curve : model.curves()) {
    if (!wanted[curve.object] || model.object(curve.object).hidden) continue;
    for (const Bezier& segment : curve.segments) add_samples(as_patch(segment), 16, points);
    // A curve is looked at with its polygon, unless a point of that lies far off.
    const Box reach = curve.hull.grown(curve.hull.diagonal());
    for (const ControlPoint& p : model.object(curve.object).shape.points()) {
      if (!p.at_infinity() && reach.contains(p.position)) points.push_back(p.position);
    }
  }
  return points;
}

// Where there are too many to take each one's outline, a box stands for each run of them.
void add_outlines(const Model& model, std::span<const Index> uses, std::vector<Vec3>& points) {
  constexpr std::size_t most_points = 400'000;
  constexpr std::size_t most_boxes = 20'000;
  std::vector<std::vector<Vec3>> outlines(model.part_count());
  std::size_t count = 0;
  for (const Index use : uses) {
    const Index part = model.uses()[use].part;
    if (outlines[part].empty()) outlines[part] = own_outline(model.part(part), {});
    count += outlines[part].size();
  }
  if (count <= most_points) {
    for (const Index use : uses) {
      for (const Vec3& p : outlines[model.uses()[use].part]) points.push_back(moved(p, model.uses()[use].placement));
    }
    return;
  }
  std::vector<Box> extents(outlines.size());
  std::ranges::transform(outlines, extents.begin(), box_of);
  const std::size_t run = uses.size() / most_boxes + 1;
  for (std::size_t first = 0; first < uses.size(); first += run) {
    Box box;
    for (const Index use : uses.subspan(first, std::min(run, uses.size() - first)))
      box.add(moved(extents[model.uses()[use].part], model.uses()[use].placement));
    for (int c = 0; c < 8 && !box.empty(); ++c) points.push_back(box.corner(c));
  }
}

}  // namespace

std::vector<Vec3> outline_points(const Model& model, const Subset& subset) {
  std::vector<Vec3> points;
  if (subset.empty() || !subset.objects.empty()) {
    const PlacedPart placed = model.placed(subset.empty() ? no_index : subset.within);
    points = own_outline(placed.part, subset.objects);
    for (Vec3& p : points) p = moved(p, placed.use.placement);
  }
  std::vector<Index> uses = subset.empty() ? model.use_tree().order() : subset.uses;
  std::erase_if(uses, [&](Index use) { return model.uses()[use].hidden; });
  add_outlines(model, uses, points);
  return points;
}

UpAxis guess_up_axis(const Model& model) {
  if (model.placed_patch_count() == 0) return UpAxis::y;
  const std::vector<Vec3> points = outline_points(model);
  const Box box = box_of(points);
  const Vec3 size = box.size();
  // A sheet lies flat.
  if (size.z < 0.5 * std::min(size.x, size.y)) return UpAxis::z;
  // A model stands on the ground.
  const auto stands = [&](int axis) { return std::abs(box.min[axis]) <= 1e-3 * size[axis]; };
  if (stands(1) != stands(2)) return stands(2) ? UpAxis::z : UpAxis::y;
  // Things mirror left to right, not top to bottom.
  Vec3 offset(0);
  for (const Vec3& p : points) offset += (p - box.centre()) / static_cast<double>(points.size());
  const auto mirrors = [&](int axis) { return std::abs(offset[axis]) <= 2e-3 * size[axis]; };
  return mirrors(1) && !mirrors(2) ? UpAxis::z : UpAxis::y;
}

Camera opening_camera(const Model& model, double aspect) {
  const std::vector<Vec3> points = outline_points(model);
  Camera camera = looking_from({}, NamedView::front, model.up());
  const bool flat_drawing = model.placed_patch_count() == 0 && !points.empty() && box_of(points).size().z == 0;
  if (!flat_drawing) {
    camera = orbited(camera, model.up(), to_radians(25), to_radians(23));
  } else if (model.up() == UpAxis::z) {
    camera = looking_from(camera, NamedView::top, model.up());
  }
  return framing(camera, points, aspect);
}

}  // namespace patchlab
