// The keys to the colours of the inspection modes and of seams, and the range that the colour map covers.
#include <fmt/format.h>

#include "patchlab/geometry/differential.h"
#include "patchlab/render/overlays/parts.h"

namespace patchlab {
namespace {

double measured_value(const Patch& patch, const Vec2& uv, ShadingMode mode, bool flipped) {
  const Curvature k = curvature(patch, uv);
  if (mode == ShadingMode::gaussian) return k.gaussian;
  if (mode == ShadingMode::mean) return k.mean;
  return (mode == ShadingMode::kmax) != flipped ? k.maximum : k.minimum;
}

}  // namespace

double automatic_range(const Model& model, const Shading& shading, const std::vector<bool>* flipped) {
  if (shading.mode == ShadingMode::draft) return 90;
  const Index stride = model.patch_count() / 2000 + 1;
  const int steps = std::clamp(static_cast<int>(std::sqrt(1500.0 / (model.patch_count() + 1))), 1, 12);
  std::vector<std::pair<double, double>> samples;  // size of the value, and the area that it stands for
  double area = 0;
  for (Index p = 0; p < model.patch_count(); p += stride) {
    const Patch patch = model.patch(p);
    for (int k = 0; k < steps * steps && !model.is_hidden(p); ++k) {
      const Vec2 uv = (Vec2(k % steps, k / steps) + 0.5) / static_cast<double>(steps);
      if (!model.keeps(p, uv)) continue;
      const SurfaceJet jet = derivatives(patch, uv);
      const double value = measured_value(patch, uv, shading.mode, flipped != nullptr && (*flipped)[p]);
      if (std::isfinite(value))
        area += samples.emplace_back(std::abs(value), glm::length(glm::cross(jet.du, jet.dv))).second;
    }
  }
  std::sort(samples.begin(), samples.end());
  double range = 0;
  for (double covered = 0; const auto& [value, weight] : samples) {
    if (covered <= 0.8 * area) range = value;
    covered += weight;
  }
  // On a flat or developable surface the values are rounding noise, which must not fill the map.
  const double size = model.tree().bounds().diagonal();
  const double noticeable = std::pow(size > 0 ? 1 / size : 1, shading.mode == ShadingMode::gaussian ? 2 : 1);
  return round_number_above(range > 1e-3 * noticeable ? range * (1 - 1e-6) : noticeable);
}

void sketch_legend(Sketch& sketch, const Frame& frame) {
  const double scale = frame.line_scale;
  const double height = std::min(220 * scale, 0.5 * frame.view.size.y);
  const Vec2 top(frame.view.size.x - 34 * scale, 48 * scale);
  const bool draft = frame.shading.mode == ShadingMode::draft;
  const std::string title = info(frame.shading.mode).label;
  const double width = (20 + 7.2 * static_cast<double>(title.size())) * scale;
  const double right = frame.view.size.x - 10 * scale;
  sketch.screen_boxes.push_back({{{right - width, 10 * scale}, {right, 36 * scale}}, {shadow_color, 0.6}});
  sketch.screen_boxes.push_back(
      {{{right - 84 * scale, 36 * scale}, {right, top.y + height + 14 * scale}}, {shadow_color, 0.6}});
  sketch.screen_texts.push_back({top + Vec2(14, -23) * scale, title, {text_color}, 1});
  constexpr int bands = 110;
  for (int k = 0; k < bands; ++k) {
    const Rect band{top + Vec2(0, height * k / bands), top + Vec2(14 * scale, height * (k + 1) / bands)};
    sketch.screen_boxes.push_back({band, {map_color(1 - (2 * k + 1.0) / bands)}});
  }
  for (const double share : {1.0, 0.5, 0.0, -0.5, -1.0}) {
    const Vec2 at = top + Vec2(0, height * (1 - share) / 2);
    sketch.screen_lines.push_back({at - Vec2(4 * scale, 0), at, {text_color}, 1});
    sketch.screen_texts.push_back({at - Vec2(8 * scale, 0),
                                   fmt::format("{:.3g}{}", share * frame.shading.range, draft ? "°" : ""),
                                   {text_color},
                                   1});
  }
}

void sketch_seam_legend(Sketch& sketch, const Frame& frame, const SeamReport& report) {
  constexpr std::array names{"Open", "G0", "G1", "G2"};
  const double scale = frame.line_scale;
  sketch.screen_boxes.push_back({{Vec2(10) * scale, Vec2(160, 106) * scale}, {shadow_color, 0.6}});
  for (int k = 0; k < 4; ++k) {
    const Vec2 at = Vec2(22, 27 + 21 * k) * scale;
    sketch.screen_lines.push_back({at, at + Vec2(18 * scale, 0), {seam_colors[k]}, 3});
    sketch.screen_texts.push_back({at + Vec2(28 * scale, 0), names[k], {text_color}});
    sketch.screen_texts.push_back({at + Vec2(128 * scale, 0), std::to_string(report.counts[k]), {text_color}, 1});
  }
}

}  // namespace patchlab
