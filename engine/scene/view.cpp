#include "patchlab/scene/view.h"

#include "patchlab/geometry/transform.h"

namespace patchlab {

View::View(const Camera& camera, double width, double height)
    : eye(camera.eye),
      forward(unit_or_zero(camera.target - camera.eye)),
      size(width, height),
      focal(height / 2 / std::tan(to_radians(camera.fov_degrees) / 2)),
      target_depth(camera.distance()),
      orthographic(camera.orthographic) {
  right = glm::cross(forward, unit_or_zero(camera.up));
  right = glm::length(right) > 1e-9 ? glm::normalize(right) : perpendicular(-forward);
  up = glm::cross(right, forward);
  if (orthographic) focal /= target_depth;
}

Vec2 View::project(const Vec3& p) const {
  const Vec3 q = to_view(p);
  return size / 2.0 + Vec2(q.x, -q.y) * pixels_per_unit(q.z);
}

Vec3 View::unproject(const Vec2& pixel, double at_depth) const {
  const Vec2 offset = (pixel - size / 2.0) / pixels_per_unit(at_depth);
  return eye + (offset.x * right - offset.y * up + at_depth * forward);
}

Ray View::ray(const Vec2& pixel) const {
  if (orthographic) return {unproject(pixel, 0), forward};
  const Vec2 offset = (pixel - size / 2.0) / focal;
  return {eye, glm::normalize(offset.x * right - offset.y * up + forward)};
}

View moved(View view, const Mat4& matrix) {
  view.eye = moved(view.eye, matrix);
  for (Vec3* axis : {&view.right, &view.up, &view.forward}) *axis = moved_direction(*axis, matrix);
  view.target_depth *= scale_of(matrix);
  if (view.orthographic) view.focal /= scale_of(matrix);
  return view;
}

View resized(View view, double factor) {
  const Vec2 size = glm::max(glm::round(factor * view.size), 1.0);
  view.focal *= view.size.x > view.size.y ? size.x / view.size.x : size.y / view.size.y;
  view.size = size;
  return view;
}

Frustum::Frustum(const View& view, const Rect& pixels) : eye_(view.eye) {
  const Vec2 low = (pixels.min - view.size / 2.0) / view.focal;
  const Vec2 high = (pixels.max - view.size / 2.0) / view.focal;
  const auto plane = [&](const Vec3& axis, double limit) {
    return view.orthographic ? Vec4(axis, -limit) : Vec4(axis - limit * view.forward, 0);
  };
  planes_ = {plane(view.right, low.x), -plane(view.right, high.x), plane(-view.up, low.y), -plane(-view.up, high.y)};
}

Coverage Frustum::classify(const Box& box) const {
  const Vec3 centre = (box.min + box.max) * 0.5 - eye_;
  const Vec3 half = (box.max - box.min) * 0.5;
  Coverage coverage = Coverage::inside;
  for (const Vec4& plane : planes_) {
    const double middle = glm::dot(Vec3(plane), centre) + plane.w;
    const double reach = std::abs(plane.x) * half.x + std::abs(plane.y) * half.y + std::abs(plane.z) * half.z;
    if (middle + reach < 0) return Coverage::outside;
    if (middle - reach < 0) coverage = Coverage::partial;
  }
  return coverage;
}

Coverage Frustum::classify(std::span<const Vec4> points) const {
  Coverage coverage = Coverage::inside;
  for (const Vec4& plane : planes_) {
    std::size_t outside = 0;
    for (const Vec4& p : points) outside += glm::dot(plane, relative_to(p, eye_)) < 0 ? 1 : 0;
    if (outside == points.size()) return Coverage::outside;
    if (outside > 0) coverage = Coverage::partial;
  }
  return coverage;
}

}  // namespace patchlab
