// A camera looking through a rectangle of pixels: projection, rays and the frustum, in double.
#pragma once

#include <array>

#include "patchlab/scene/camera.h"

namespace patchlab {

// View space has x to the right, y up and z as depth ahead of the eye. Pixels count from the top left corner.
struct View {
  View(const Camera& camera, double width, double height);

  Vec3 rotate(const Vec3& v) const { return {glm::dot(v, right), glm::dot(v, up), glm::dot(v, forward)}; }
  Vec3 to_view(const Vec3& p) const { return rotate(p - eye); }
  double depth(const Vec3& p) const { return glm::dot(p - eye, forward); }
  bool in_front(const Vec3& p) const { return orthographic || depth(p) > 0; }
  double pixels_per_unit(double at_depth) const { return orthographic ? focal : focal / at_depth; }

  // How many units one pixel spans at p.
  double pixel_size(const Vec3& p) const { return 1 / std::abs(pixels_per_unit(depth(p))); }

  Vec2 project(const Vec3& p) const;
  Vec3 unproject(const Vec2& pixel, double at_depth) const;

  // An orthographic ray also sees what lies behind its origin: search it from `ray_start`.
  Ray ray(const Vec2& pixel) const;
  double ray_start() const { return orthographic ? -infinity : 0; }

  // The spacing of the ground grid and of snapping: a power of ten that spans 1/60 to 1/6 of the view at the target.
  double grid_step() const { return std::pow(10, std::ceil(std::log10(size.y / 60 / pixels_per_unit(target_depth)))); }

  bool operator==(const View&) const = default;

  // The pixel rectangle that holds the whole view.
  Rect screen() const { return {Vec2(0), size}; }

  Vec3 eye;
  Vec3 right;
  Vec3 up;
  Vec3 forward;
  Vec2 size;
  double focal;  // pixels for each unit, at depth 1 in perspective
  double target_depth;
  bool orthographic;
};

// The same picture of space that a similarity has moved. After one that mirrors, the view's axes are left-handed.
View moved(View view, const Mat4& matrix);

// The same picture with about this many times the pixels each way.
View resized(View view, double factor);

// The part of space that projects into a rectangle of pixels.
class Frustum {
 public:
  Frustum(const View& view, const Rect& pixels);

  Coverage classify(const Box& box) const;

  // For the convex hull of homogeneous points with positive weights.
  Coverage classify(std::span<const Vec4> points) const;

 private:
  Vec3 eye_;
  std::array<Vec4, 4> planes_;  // about the eye; inside is positive
};

}  // namespace patchlab
