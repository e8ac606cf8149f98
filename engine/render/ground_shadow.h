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

  // `place` runs from 0 to 1 along each side.
  double cover_at(const Vec2& place) const;
  // Points whose hull holds all of it that has more cover than this.
  std::vector<Vec3> outline(double least_cover) const;
};

// `ground` is a height along the model's up axis. Curves, and what is hidden or cut away, cast none.
GroundShadow ground_shadow(const Model& model, double ground, const std::optional<Plane>& section = std::nullopt);

}  // namespace patchlab
