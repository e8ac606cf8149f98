#include "patchlab/render/frame.h"

#include "patchlab/geometry/transform.h"

namespace patchlab {

Frame seen_as_placed(Frame frame, const Mat4& placement) {
  const Mat4 back = inverse_of(placement);
  Shading& shading = frame.shading;
  frame.view = moved(frame.view, back);
  shading.pull = moved_direction(shading.pull.value_or(up_vector(frame.model->up())), back);
  if (shading.section) shading.section = moved(*shading.section, back);
  if (shading.mode != ShadingMode::draft)
    shading.range *= std::pow(scale_of(placement), shading.mode == ShadingMode::gaussian ? 2 : 1);
  return frame;
}

Frame frame_within(const Frame& frame, Index use) {
  if (use == no_index) return frame;
  Frame within = seen_as_placed(frame, frame.model->uses()[use].placement);
  within.model = &frame.model->placed(use).part;
  return within;
}

Color curve_color(const Frame& frame, Index object, Index use) {
  const PlacedPart placed = frame.model->placed(use);
  const std::optional<Color>& own = placed.use.color ? placed.use.color : placed.part.object(object).color;
  return own ? frame.theme.legible(*own) : frame.theme.curve;
}

Color legible(const Model& model, Color color) {
  constexpr int least = 80;
  const int lift = least - std::max({color.red, color.green, color.blue});
  if (!model.has_unit() || lift <= 0) return color;
  const auto lifted = [&](int channel) { return static_cast<std::uint8_t>(channel + lift); };
  return {lifted(color.red), lifted(color.green), lifted(color.blue)};
}

}  // namespace patchlab
