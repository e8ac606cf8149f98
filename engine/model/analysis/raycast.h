// The first visible surface that a ray meets.
#pragma once

#include "patchlab/model/model.h"

namespace patchlab {

struct SurfaceHit {
  Index patch;
  Vec2 uv;  // of the patch; Model::domain turns it into the object's
  double distance;
  Vec3 position;
  Index use = no_index;  // whose part the patch is of; the position is the scene's in any case
};

// Searches between two distances along the ray. Hidden objects and uses are not hit.
std::optional<SurfaceHit> cast_ray(const Model& model, const Ray& ray, double from = 0, double to = infinity);

}  // namespace patchlab
