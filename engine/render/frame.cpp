#include "patchlab/render/frame.h"

namespace patchlab {

Color legible(const Model& model, Color color, bool is_curve) {
  const int least = is_curve ? 170 : 80;
  const int lift = least - std::max({color.red, color.green, color.blue});
  if (model.content().unit == Unit::none || lift <= 0) return color;
  const auto lifted = [&](int channel) { return static_cast<std::uint8_t>(channel + lift); };
  return {lifted(color.red), lifted(color.green), lifted(color.blue)};
}

}  // namespace patchlab
