// The ground grid and the axis indicator.
#include "patchlab/model/analysis/surface_bounds.h"
#include "patchlab/render/overlays/parts.h"

namespace patchlab {

namespace {

constexpr double axis_length = 32;          // of the indicator's arms, in pixels
constexpr double faintest_ink = 0.5 / 255;  // less rounds to nothing

}  // namespace

double ground_height(const Model& model) {
  const Box bounds = surface_bounds(model, 1e-4);
  const double lowest = bounds.empty() ? 0 : glm::dot(bounds.min, up_vector(model.up()));
  return std::abs(lowest) < 1e-3 * bounds.diagonal() ? 0 : lowest;
}

void sketch_grid(Sketch& sketch, const Frame& frame, double ground) {
  const View& view = frame.view;
  Vec3 centre = view.eye + view.target_depth * view.forward;
  int normal = frame.model->up() == UpAxis::y ? 1 : 2;
  double radius = 1.15 * view.size.y / view.pixels_per_unit(view.target_depth);
  const bool along_an_axis = max_norm(view.forward) > 1 - 1e-9;
  if (along_an_axis) {  // the ground would be edge-on, so the grid faces the viewer, like graph paper
    for (int c = 0; c < 3; ++c) normal = std::abs(view.forward[c]) > 0.5 ? c : normal;
    radius *= std::max(1.0, view.size.x / view.size.y);
  } else {
    centre[normal] = ground;
  }
  const Layer layer = along_an_axis ? Layer::backdrop : Layer::ground;
  const double step = view.grid_step();
  const double fine_alpha =
      std::clamp((step * view.pixels_per_unit(view.target_depth) / view.size.y - 1.0 / 70) * 4, 0.0, 0.13);
  const int lines = std::min(static_cast<int>(radius / step) + 1, 400);
  for (const int across : {(normal + 1) % 3, (normal + 2) % 3}) {
    const int lengthwise = 3 - normal - across;
    for (int k = -lines; k <= lines; ++k) {
      const double number = std::round(centre[across] / step) + k;
      Vec3 middle = centre;
      middle[across] = number * step;
      const double off_centre = std::abs(middle[across] - centre[across]) / radius;
      if (off_centre >= 1) continue;
      Ink ink = number == 0 ? Ink{frame.theme.axes[lengthwise], 0.6}
                            : Ink{frame.theme.text, std::fmod(number, 10) == 0 ? 0.2 : fine_alpha};
      ink.alpha *= 1 - off_centre;
      if (ink.alpha < faintest_ink) continue;
      Vec3 reach(0);
      reach[lengthwise] = radius * std::sqrt(1 - off_centre * off_centre);
      for (const Vec3& end : {middle + reach, middle - reach})
        sketch.lines.push_back({middle, end, ink, 1.1, layer, 0});
    }
  }
}

std::array<AxisEnd, 6> axis_ends(const View& view, double line_scale) {
  std::array<AxisEnd, 6> ends{};
  for (int k = 0; k < 6; ++k) {
    const Vec2 heading = (k < 3 ? 1.0 : -1.0) * Vec2(view.right[k % 3], -view.up[k % 3]);
    ends.at(k) = {k % 3, k < 3, view.size + line_scale * (axis_length * heading - axis_inset)};
  }
  const auto depth = [&](const AxisEnd& end) {
    return end.is_positive ? view.forward[end.axis] : -view.forward[end.axis];
  };
  std::stable_sort(ends.begin(), ends.end(), [&](const AxisEnd& a, const AxisEnd& b) { return depth(a) > depth(b); });
  return ends;
}

void sketch_axes(Sketch& sketch, const Frame& frame) {
  const double scale = frame.line_scale;
  const std::array<AxisEnd, 6> ends = axis_ends(frame.view, scale);
  for (auto end = ends.begin(); end != ends.end(); ++end) {
    const Color color = frame.theme.axes.at(end->axis);
    const auto covers = [&](const AxisEnd& nearer) {
      return glm::distance(nearer.at, end->at) < axis_end_radius * scale;
    };
    if (!end->is_positive) {
      sketch.screen_lines.push_back({end->at, end->at, {color, 0.4}, 1.3 * axis_end_radius});
      continue;
    }
    sketch.screen_lines.push_back({frame.view.size - axis_inset * scale, end->at, {color}, 2});
    // Letters are drawn over all lines, so that of an end which is behind another is left out.
    if (std::any_of(end + 1, ends.end(), covers)) continue;
    sketch.screen_lines.push_back({end->at, end->at, {color}, 2 * axis_end_radius});
    sketch.screen_texts.push_back({end->at, {{"XYZ"[end->axis]}}, {frame.theme.halo}, 0.5, 0.85 * text_height});
  }
}

}  // namespace patchlab
