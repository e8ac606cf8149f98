#include "patchlab/model/handles.h"

#include <numeric>
#include <set>

#include "patchlab/geometry/construct/fit.h"

namespace patchlab {

std::vector<Index> neighbours_of(const Geometry& shape, Index point) {
  const auto count = static_cast<Index>(shape.points().size());
  const Index width = shape.row_length();
  const bool loop = shape.spline() != nullptr && shape.spline()->closed && count > 2;
  std::vector<Index> found;
  if (point % width > 0 || loop) found.push_back((point + count - 1) % count);
  if (point % width + 1 < width || loop) found.push_back((point + 1) % count);
  if (point >= width) found.push_back(point - width);
  if (point + width < count) found.push_back(point + width);
  return found;
}

Vec3 handle_anchor(const Geometry& shape, Index point) {
  const std::vector<ControlPoint>& points = shape.points();
  if (!points[point].at_infinity()) return points[point].position;
  Vec4 sum(0);
  for (const Index other : neighbours_of(shape, point)) {
    if (!points[other].at_infinity()) sum += Vec4(points[other].position, 1);
  }
  for (std::size_t i = 0; sum.w == 0 && i < points.size(); ++i) {
    if (!points[i].at_infinity()) return points[i].position;
  }
  return cartesian(sum);
}

Vec3 handle_position(const Geometry& shape, Index point) {
  const ControlPoint& p = shape.points()[point];
  return p.at_infinity() ? handle_anchor(shape, point) + p.position : p.position;
}

bool shows_hidden_points(const Model& model, Index object, std::span<const Index> selected) {
  constexpr Index few_objects = 4;
  return model.object_count() <= few_objects || std::binary_search(selected.begin(), selected.end(), object);
}

std::vector<Index> with_sources(const Model& model, std::span<const Index> objects) {
  if (model.live_objects().empty()) return {objects.begin(), objects.end()};
  std::set<Index> all(objects.begin(), objects.end());
  for (auto live = model.live_objects().rbegin(); live != model.live_objects().rend(); ++live) {
    const std::vector<Index>& from = model.object(*live).recipe->from;
    if (all.contains(*live)) all.insert(from.begin(), from.end());
  }
  return {all.begin(), all.end()};
}

std::vector<Index> editable_through(const Model& model, std::span<const Index> objects) {
  std::vector<Index> all = with_sources(model, objects);
  std::erase_if(all, [&](Index i) { return model.object(i).recipe != nullptr; });
  return all;
}

std::vector<Index> shown_nets(const Model& model, std::span<const Index> selected) {
  constexpr Index small_model = 200;
  constexpr std::size_t most_points = 20'000;
  std::vector<Index> all(model.object_count() <= small_model ? model.object_count() : 0);
  std::iota(all.begin(), all.end(), 0);
  // A CAD file opens without a cloud of points: not even those of its curves.
  if (model.is_from_cad()) all.clear();
  std::erase_if(all, [&](Index i) {
    const auto* nurbs = model.object(i).shape.as<Nurbs>();
    const bool is_dense = nurbs != nullptr && (!nurbs->trim.empty() || looks_fitted(*nurbs));
    return model.object(i).recipe || (is_dense && !std::ranges::binary_search(selected, i));
  });
  // One NURBS can have as many points as thousands of patches.
  std::size_t nurbs_points = 0;
  for (const Index i : all)
    nurbs_points += model.object(i).shape.as<Nurbs>() != nullptr ? model.object(i).shape.points().size() : 0;
  if (nurbs_points > most_points) all.clear();
  std::vector<Index> shown;
  std::size_t points = 0;
  for (const Index i : all.empty() ? editable_through(model, selected) : all) {
    if (model.object(i).hidden) continue;
    if (points > most_points && all.empty()) return {};
    points += model.object(i).shape.points().size();
    shown.push_back(i);
  }
  return shown;
}

}  // namespace patchlab
