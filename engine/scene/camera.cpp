#include "patchlab/scene/camera.h"

#include "patchlab/geometry/transform.h"
#include "patchlab/scene/view.h"

namespace patchlab {

Camera orbited(Camera camera, UpAxis up, double turn, double tilt) {
  const View view(camera, 1, 1);
  const Vec3 pole = up_vector(up);
  const double elevation = std::atan2(-glm::dot(view.forward, pole), std::abs(glm::dot(view.up, pole)));
  const double allowed = std::clamp(elevation + tilt, -pi / 2, pi / 2) - elevation;
  const Mat4 turning = rotation(Vec3(0), pole, turn) * rotation(Vec3(0), view.right, -allowed);
  camera.eye = camera.target + Vec3(turning * Vec4(camera.eye - camera.target, 0));
  camera.up = Vec3(turning * Vec4(view.up, 0));
  return camera;
}

Camera panned(Camera camera, const Vec3& offset) {
  camera.eye += offset;
  camera.target += offset;
  return camera;
}

Camera zoomed(Camera camera, const Vec3& anchor, double factor) {
  // Any closer and the eye and target would be the same double.
  const double distance = camera.distance() * factor;
  if (distance < 1e-11 * max_norm(camera.target) + 1e-40 || distance > 1e40) return camera;
  camera.eye = anchor + factor * (camera.eye - anchor);
  camera.target = anchor + factor * (camera.target - anchor);
  return camera;
}

Camera looking_from(Camera camera, NamedView view, UpAxis up) {
  const Vec3 above = up_vector(up);
  const Vec3 right(1, 0, 0);
  const Vec3 front = glm::cross(right, above);
  Vec3 direction = front;
  camera.up = above;
  switch (view) {
    case NamedView::front: break;
    case NamedView::back: direction = -front; break;
    case NamedView::left: direction = -right; break;
    case NamedView::right: direction = right; break;
    case NamedView::top:
      direction = above;
      camera.up = -front;
      break;
    case NamedView::bottom:
      direction = -above;
      camera.up = front;
      break;
    case NamedView::iso: direction = glm::normalize(right + front + above); break;
  }
  camera.eye = camera.target + camera.distance() * direction;
  return camera;
}

Camera framing(Camera camera, std::span<const Vec3> points, double aspect) {
  const View view(camera, 1, 1);
  Box box;
  for (const Vec3& p : points) box.add(p);
  const double slope = 0.84 * std::tan(to_radians(camera.fov_degrees) / 2);  // leaves a margin
  double distance = 0;
  for (const Vec3& p : points) {
    const Vec3 q = view.rotate(p - box.centre());
    const double needed = std::max(std::abs(q.x) / aspect, std::abs(q.y)) / slope;
    distance = std::max(distance, camera.orthographic ? needed : needed - q.z);
  }
  distance =
      box.diagonal() > 0 ? std::max(distance, 0.6 * box.diagonal()) : std::max(5.0, 1e-6 * max_norm(box.centre()));
  camera.target = box.centre();
  camera.eye = camera.target - distance * view.forward;
  camera.up = view.up;
  return camera;
}

}  // namespace patchlab
