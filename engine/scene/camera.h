// The camera that is saved with a scene, and the moves that navigate it.
#pragma once

#include <cstdint>
#include <span>

#include "patchlab/geometry/vector.h"

namespace patchlab {

enum class UpAxis : std::uint8_t { y, z };
enum class NamedView : std::uint8_t { front, back, left, right, top, bottom, iso };

inline Vec3 up_vector(UpAxis up) { return up == UpAxis::y ? Vec3(0, 1, 0) : Vec3(0, 0, 1); }

struct Camera {
  Vec3 eye{0, 0, 5};
  Vec3 target{0};
  Vec3 up{0, 1, 0};
  double fov_degrees = 35;    // vertical
  bool orthographic = false;  // shows at every depth what perspective shows at the target

  double distance() const { return glm::distance(eye, target); }
  bool operator==(const Camera&) const = default;
};

// Turns about the world's up axis and tilts about the camera's right, stopping at the poles. Angles are radians.
Camera orbited(Camera camera, UpAxis up, double turn, double tilt);

Camera panned(Camera camera, const Vec3& offset);

// Scales the view about a point that keeps its place on screen. A factor below 1 moves closer.
Camera zoomed(Camera camera, const Vec3& anchor, double factor);

// Looks at the same target from the same distance.
Camera looking_from(Camera camera, NamedView view, UpAxis up);

// Keeps the direction of view, aims at the points' middle and backs off until they fit. `aspect` is width / height.
Camera framing(Camera camera, std::span<const Vec3> points, double aspect);

}  // namespace patchlab
