#include "patchlab/render/frame.h"

namespace patchlab {

Color curve_color(const Frame& frame, Index object) {
  const std::optional<Color>& own = frame.model->object(object).color;
  return own ? frame.theme.legible(*own) : frame.theme.curve;
}

Color legible(const Model& model, Color color) {
  constexpr int least = 80;
  const int lift = least - std::max({color.red, color.green, color.blue});
  if (model.content().unit == Unit::none || lift <= 0) return color;
  const auto lifted = [&](int channel) { return static_cast<std::uint8_t>(channel + lift); };
  return {lifted(color.red), lifted(color.green), lifted(color.blue)};
}

}  // namespace patchlab
