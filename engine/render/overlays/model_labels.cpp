// What a model's labels say: P with an index for each control point, and the objects' names.
#include <fmt/format.h>

#include "patchlab/model/analysis/raycast.h"
#include "patchlab/render/overlays/parts.h"

namespace patchlab {
namespace {

// Up to three objects have a letter each. More share the first.
constexpr std::string_view point_letters = "PQR";

// No picture has room for more.
constexpr std::size_t most_point_labels = 500;
constexpr std::size_t most_named_curves = 24;
constexpr std::size_t most_named_surfaces = 8;

std::vector<Index> labelled_objects(const Overlays& overlays, const Annotations& annotations) {
  const auto shown = [&](std::span<const Index> objects) {
    std::vector<Index> both;
    std::set_intersection(objects.begin(), objects.end(), annotations.nets.begin(), annotations.nets.end(),
                          std::back_inserter(both));
    return both;
  };
  if (annotations.nets.size() <= point_letters.size()) return shown(annotations.nets);
  if (!annotations.selected_objects.empty()) return shown(annotations.selected_objects);
  return overlays.construction ? std::vector{overlays.construction->object} : shown(annotations.nets);
}

bool is_hidden(const Frame& frame, const Vec3& p) {
  const View& view = frame.view;
  const std::optional<SurfaceHit> hit = cast_ray(*frame.model, view.ray(view.project(p)), view.ray_start());
  return hit && view.depth(p) > view.depth(hit->position) + dot_lift * frame.line_scale * view.pixel_size(p);
}

void label_points(Sketch& sketch, const Frame& frame, const Overlays& overlays, const Annotations& annotations) {
  const Model& model = *frame.model;
  const std::vector<Index> objects = labelled_objects(overlays, annotations);
  const Frustum frustum(frame.view, frame.view.screen());
  std::vector<Vec3> labelled;
  std::size_t tried = 0;
  for (std::size_t k = 0; k < objects.size(); ++k) {
    const Geometry& shape = model.object(objects[k]).shape;
    const bool shows_all = shows_hidden_points(model, objects[k], annotations.selected_objects);
    const bool has_colors = overlays.construction && overlays.construction->basis &&
                            overlays.construction->object == objects[k] && shape.span_counts()[0] == 1;
    for (Index i = 0; i < shape.points().size() && tried < most_point_labels; ++i) {
      const Vec3 at = handle_position(shape, i);
      const auto is_here = [&](const Vec3& other) { return max_norm(other - at) <= model.weld_tolerance(); };
      if (frustum.classify(Box{at, at}) == Coverage::outside) continue;
      ++tried;
      if (std::any_of(labelled.begin(), labelled.end(), is_here) || (!shows_all && is_hidden(frame, at))) continue;
      labelled.push_back(at);
      const Index column = i % shape.row_length();
      const Words words{{point_letters[objects.size() <= point_letters.size() ? k : 0]},
                        shape.has_net() ? fmt::format("{},{}", column, i / shape.row_length()) : std::to_string(i)};
      Vec3 outward(0);
      for (const Index other : neighbours_of(shape, i)) outward += unit_or_zero(at - handle_position(shape, other));
      sketch.labels.push_back({at, words, has_colors ? frame.theme.nth(column) : frame.theme.text, outward});
      if (!overlays.net) sketch.dot(at, {frame.theme.net}, 7, Layer::see_through);
    }
  }
}

void label_names(Sketch& sketch, const Frame& frame) {
  const Model& model = *frame.model;
  const std::size_t surfaces = model.object_count() - model.curves().size();
  const bool names_surfaces = surfaces > 1 && surfaces <= most_named_surfaces;
  for (Index i = 0; i < model.object_count(); ++i) {
    const Item& object = model.object(i);
    const bool is_curve = object.shape.is_curve();
    if (object.hidden || object.name.empty() ||
        !(is_curve ? model.curves().size() <= most_named_curves : names_surfaces))
      continue;
    // Staggered, since curves that are compared often run side by side.
    constexpr std::array places{0.6, 0.4, 0.62, 0.5, 0.3};
    const auto [patch, uv] = model.locate(i, Vec2(is_curve ? places.at(i % places.size()) : 0.5));
    sketch.labels.push_back({evaluate(patch, uv), {object.name}, is_curve ? curve_color(frame, i) : frame.theme.text});
  }
}

}  // namespace

void label_model(Sketch& sketch, const Frame& frame, const Overlays& overlays, const Annotations& annotations) {
  label_points(sketch, frame, overlays, annotations);
  label_names(sketch, frame);
}

}  // namespace patchlab
