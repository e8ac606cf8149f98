// Where a ray meets the true surface of a patch.
#pragma once

#include <optional>

#include "patchlab/geometry/trim/trim_region.h"

namespace patchlab {

struct PatchHit {
  Vec2 uv;
  double distance;
};

// The first hit at a distance between `from` and `to`, within the region if there is one. The denominator must be
// positive.
std::optional<PatchHit> intersect(const Patch& patch, const Ray& ray, double from = 0, double to = infinity,
                                  const TrimRegion* region = nullptr);

// Whether the ray is inside the box somewhere between those distances.
bool passes_through(const Box& box, const Ray& ray, double from, double to);

}  // namespace patchlab
