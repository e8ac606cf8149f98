// Control nets and polygons, with their points.
#include "patchlab/render/overlays/parts.h"

namespace patchlab {
namespace {

void sketch_axis(Sketch& sketch, const Revolution& revolution) {
  const Vec3 direction = unit_or_zero(revolution.axis.direction);
  DepthRange along;
  for (const ControlPoint& p : revolution.profile.points) {
    const double height = glm::dot(p.position - revolution.axis.origin, direction);
    if (!p.at_infinity()) along.add({height, height});
  }
  const double margin = 0.15 * (along.farthest - along.nearest);
  sketch.line(revolution.axis.origin + (along.nearest - margin) * direction,
              revolution.axis.origin + (along.farthest + margin) * direction, {text_color, 0.6}, 1, Layer::see_through);
}

void sketch_net(Sketch& sketch, const View& view, const Shape& shape, bool prominent) {
  const std::vector<ControlPoint>& points = control_points(shape);
  const Ink wire{{120, 195, 255}, prominent ? 0.9 : 0.45};
  // A profile is one thin curve, which its own surface would mostly hide.
  const auto* revolution = std::get_if<Revolution>(&shape);
  const Layer layer = revolution != nullptr && prominent ? Layer::on_top : Layer::see_through;
  if (revolution != nullptr) sketch_axis(sketch, *revolution);
  for (Index i = 0; i < points.size(); ++i) {
    const Vec3 at = handle_position(shape, i);
    if (points[i].at_infinity()) {
      sketch.arrow(handle_anchor(shape, i), at, view.forward, view.size.y / 55 * view.pixel_size(at), {{200, 160, 255}},
                   2, layer);
    }
    for (const Index other : neighbours_of(shape, i)) {
      if (other < i || points[i].at_infinity() || points[other].at_infinity()) continue;
      sketch.line(at, points[other].position, wire, 1.2, layer);
    }
    const Color color = points[i].weight == 1 ? Color{235, 244, 255} : Color{200, 160, 255};
    sketch.dot(at, {color, prominent ? 1 : 0.7}, prominent ? 6 : 4.5, layer);
  }
}

}  // namespace

void sketch_nets(Sketch& sketch, const Frame& frame, const Annotations& annotations) {
  const std::span<const Index> selected = annotations.selected_objects;
  for (const Index object : shown_nets(*frame.model, selected)) {
    const bool prominent = selected.empty() || std::binary_search(selected.begin(), selected.end(), object);
    sketch_net(sketch, frame.view, frame.model->object(object).shape, prominent);
  }
  for (const PointRef point :
       annotations.selected_points.first(std::min<std::size_t>(annotations.selected_points.size(), 20'000))) {
    sketch.dot(handle_position(*frame.model, point), {selection_color}, 8, Layer::on_top);
  }
}

}  // namespace patchlab
