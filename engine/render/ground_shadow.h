// The soft shadow that an overcast sky casts under a model. It is found on the CPU, since it depends on no view.
#pragma once

#include <optional>
#include <vector>

#include "patchlab/model/model.h"

namespace patchlab {

// The light comes evenly from the part of the sky that is within this angle of straight up.
constexpr double sky_degrees = 36;

// A square of the ground, in cells. Its border has no shadow.
struct GroundShadow {
  Vec3 corner{0};
  std::array<Vec3, 2> sides{};
  int cells = 0;             // along each side; 0 if nothing casts a shadow
  std::vector<float> cover;  // the share of the light that is cut off, with the first side running fastest
};

// `ground` is a height along the model's up axis. Curves, and what is hidden or cut away, cast none.
GroundShadow ground_shadow(const Model& model, double ground, const std::optional<Plane>& section = std::nullopt);

}  // namespace patchlab
