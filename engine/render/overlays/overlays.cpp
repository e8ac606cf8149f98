#include "patchlab/render/overlays/overlays.h"

#include "patchlab/render/overlays/parts.h"

namespace patchlab {
namespace {

void clip_lines(std::vector<Sketch::Line>& lines, const Plane& plane) {
  std::erase_if(lines, [&](const Sketch::Line& l) { return plane.height(l.from) > 0 && plane.height(l.to) > 0; });
  for (Sketch::Line& line : lines) {
    const double from = plane.height(line.from);
    const double to = plane.height(line.to);
    if (from > 0 || to > 0) (from > 0 ? line.from : line.to) = glm::mix(line.from, line.to, from / (from - to));
  }
}

}  // namespace

Sketch sketch_overlays(const Frame& frame, const Overlays& overlays, const Annotations& annotations) {
  Sketch sketch;
  const bool seams = overlays.seams && annotations.seams != nullptr;
  sketch_surface_lines(sketch, frame, overlays);

  if (overlays.knot_lines) sketch_knots(sketch, frame, annotations.selected_objects, overlays.all_knots);
  if (seams) sketch_seams(sketch, frame, *annotations.seams);
  if (frame.shading.section) {
    clip_lines(sketch.lines, *frame.shading.section);
    sketch_cut(sketch, frame, *frame.shading.section);
  }
  if (overlays.combs) sketch_combs(sketch, frame, overlays, annotations.selected_objects);
  if (overlays.grid) sketch_grid(sketch, frame, overlays.ground);
  if (overlays.net) sketch_nets(sketch, frame, annotations);
  if (overlays.labels) label_model(sketch, frame, overlays, annotations);
  sketch_construction(sketch, frame, overlays, annotations.selected_points);
  if (overlays.net) sketch_selected_points(sketch, frame, annotations.selected_points);
  if (overlays.axes) sketch_axes(sketch, frame);
  if (overlays.legend && is_measured(frame.shading.mode)) sketch_legend(sketch, frame);
  if (overlays.legend && seams) sketch_seam_legend(sketch, frame, *annotations.seams);
  place_labels(sketch, frame);
  return sketch;
}

Sketch sketch_placed(Frame& frame, const Camera& camera, const Mat4& placement, Overlays overlays,
                     const Annotations& annotations) {
  Sketch fixed;
  if (overlays.grid) sketch_grid(fixed, frame, overlays.ground);
  if (overlays.axes) sketch_axes(fixed, frame);
  const Mat4 back = glm::inverse(placement);
  const auto point = [&](const Vec3& p) { return Vec3(back * Vec4(p, 1)); };
  const auto direction = [&](const Vec3& d) { return unit_or_zero(Vec3(back * Vec4(d, 0))); };
  frame.view =
      View({point(camera.eye), point(camera.target), direction(camera.up), camera.fov_degrees, camera.orthographic},
           frame.view.size.x, frame.view.size.y);
  frame.shading.pull = direction(frame.shading.pull.value_or(up_vector(frame.model->up())));
  if (std::optional<Plane>& plane = frame.shading.section)
    plane = {direction(plane->normal), glm::dot(direction(plane->normal), point(plane->offset * plane->normal))};

  overlays.grid = overlays.axes = false;
  Sketch sketch = sketch_overlays(frame, overlays, annotations);
  for (const Sketch::Line& line : fixed.lines)
    sketch.lines.push_back({point(line.from), point(line.to), line.ink, line.width, line.layer, line.end_alpha});
  sketch.screen_lines.insert(sketch.screen_lines.end(), fixed.screen_lines.begin(), fixed.screen_lines.end());
  sketch.screen_texts.insert(sketch.screen_texts.end(), fixed.screen_texts.begin(), fixed.screen_texts.end());
  return sketch;
}

}  // namespace patchlab
