#include "patchlab/edit/interaction/gizmo.h"

namespace patchlab {

std::vector<GizmoHandle> gizmo_handles(const View& view, Tool tool, const Vec3& pivot, const Vec3& normal,
                                       double size) {
  using Look = GizmoHandle::Look;
  std::vector<GizmoHandle> handles;
  if (!view.in_front(pivot)) return handles;
  const Vec3 sight = view.ray(view.project(pivot)).direction;
  const auto at = [&](const Vec3& v) { return view.project(pivot + size * view.pixel_size(pivot) * v); };
  const auto add_arrow = [&](const Vec3& direction, std::optional<int> axis) {
    if (glm::length(glm::cross(direction, sight)) < 0.2 && tool != Tool::normal) return;
    // It starts clear of the pivot, so that the point there can still be grabbed.
    handles.push_back({{tool, direction},
                       tool == Tool::scale ? Look::knob : Look::arrow,
                       axis,
                       {at(0.22 * direction), at(direction)}});
  };
  const auto add_circle = [&](const Vec3& around, std::optional<int> axis, double radius) {
    GizmoHandle& circle = handles.emplace_back(GizmoHandle{{tool}, Look::circle, axis, {}});
    if (axis) circle.grip.axis = around;
    const Vec3 x = perpendicular(around);
    for (int k = 0; k <= 48; ++k) {
      circle.outline.push_back(
          at(radius * (std::cos(k * pi / 24) * x + std::sin(k * pi / 24) * glm::cross(around, x))));
    }
  };

  if (tool == Tool::normal) add_arrow(normal, std::nullopt);
  for (int axis = 0; axis < 3 && tool != Tool::normal; ++axis) {
    const auto unit = [&](int later) { return Vec3(Mat4(1)[(axis + later) % 3]); };
    const double facing = std::abs(glm::dot(unit(0), sight));
    if (tool != Tool::rotate) add_arrow(unit(0), axis);
    if (tool == Tool::rotate && facing > 0.1) add_circle(unit(0), axis, 0.9);
    if (tool != Tool::move || facing < 0.3) continue;
    const auto corner = [&](double a, double b) { return at(a * unit(1) + b * unit(2)); };
    handles.push_back(
        {{tool, unit(0), true},
         Look::square,
         axis,
         {corner(0.35, 0.35), corner(0.52, 0.35), corner(0.52, 0.52), corner(0.35, 0.52), corner(0.35, 0.35)}});
  }
  if (tool == Tool::rotate || tool == Tool::scale) add_circle(view.forward, std::nullopt, 1.15);
  return handles;
}

const GizmoHandle* pick_handle(const std::vector<GizmoHandle>& handles, const Vec2& pixel, double radius) {
  const GizmoHandle* nearest = nullptr;
  for (const GizmoHandle& handle : handles) {
    double distance = handle.look == GizmoHandle::Look::square
                          ? distance_to_segment(pixel, handle.outline[0], handle.outline[2])
                          : infinity;
    for (std::size_t i = 1; i < handle.outline.size(); ++i) {
      distance = std::min(distance, distance_to_segment(pixel, handle.outline[i - 1], handle.outline[i]));
    }
    if (distance > radius) continue;
    radius = distance;
    nearest = &handle;
  }
  return nearest;
}

}  // namespace patchlab
