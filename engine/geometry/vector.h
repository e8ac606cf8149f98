// Double-precision vectors, control points and boxes.
#pragma once

#include <glm/common.hpp>
#include <glm/ext/matrix_double4x4.hpp>
#include <glm/ext/vector_double2.hpp>
#include <glm/ext/vector_double3.hpp>
#include <glm/ext/vector_double4.hpp>
#include <glm/geometric.hpp>

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <limits>
#include <numbers>

namespace patchlab {

using Vec2 = glm::dvec2;
using Vec3 = glm::dvec3;
using Vec4 = glm::dvec4;
using Mat4 = glm::dmat4;

constexpr double infinity = std::numeric_limits<double>::infinity();
constexpr double pi = std::numbers::pi;

constexpr double to_radians(double degrees) { return degrees * (pi / 180); }
constexpr double to_degrees(double radians) { return radians * (180 / pi); }

// A position and a weight, not multiplied. With weight 0 the position is a direction: a point at infinity.
struct ControlPoint {
  Vec3 position{0};
  double weight = 1;

  bool at_infinity() const { return weight == 0; }
  bool operator==(const ControlPoint&) const = default;
};

inline Vec4 homogeneous(const ControlPoint& p) {
  return p.at_infinity() ? Vec4(p.position, 0) : Vec4(p.position * p.weight, p.weight);
}
inline Vec3 cartesian(const Vec4& h) { return Vec3(h) / h.w; }
inline ControlPoint control_point(const Vec4& h) { return {h.w == 0 ? Vec3(h) : cartesian(h), h.w}; }

// The homogeneous point as seen from `origin`. Points at infinity do not move.
inline Vec4 relative_to(const Vec4& h, const Vec3& origin) { return {Vec3(h) - h.w * origin, h.w}; }

inline double max_norm(const Vec3& v) { return std::max(std::abs(v.x), std::max(std::abs(v.y), std::abs(v.z))); }

// The unit vector along v, or zero for zero. Scaling first keeps tiny and huge vectors in range.
inline Vec3 unit_or_zero(const Vec3& v) {
  const double size = max_norm(v);
  return size > 0 ? glm::normalize(v / size) : Vec3(0);
}

// Accurate for small angles too, where acos is not.
inline double angle_between(const Vec3& a, const Vec3& b) {
  return std::atan2(glm::length(glm::cross(a, b)), glm::dot(a, b));
}

// Some unit vector at right angles to v.
inline Vec3 perpendicular(const Vec3& v) {
  return unit_or_zero(std::abs(v.x) < std::abs(v.z) ? Vec3(0, -v.z, v.y) : Vec3(v.y, -v.x, 0));
}

// In the plane or in space.
template <class Vector>
double distance_to_segment(const Vector& p, const Vector& from, const Vector& to) {
  const double length_squared = glm::dot(to - from, to - from);
  const double share = length_squared > 0 ? glm::dot(p - from, to - from) / length_squared : 0;
  return glm::distance(p, from + std::clamp(share, 0.0, 1.0) * (to - from));
}

// The smallest of 1, 2 or 5 times a power of ten that is at least `value`, which must be positive.
inline double round_number_above(double value) {
  const double power = std::pow(10, std::floor(std::log10(value)));
  const double digits = value / power * (1 - 1e-9);
  return power * (digits <= 1 ? 1 : digits <= 2 ? 2 : digits <= 5 ? 5 : 10);
}

// Axis-aligned; empty until a point is added.
struct Box {
  Vec3 min{infinity};
  Vec3 max{-infinity};

  bool empty() const { return min.x > max.x; }
  Vec3 centre() const { return empty() ? Vec3(0) : (min + max) * 0.5; }
  Vec3 size() const { return empty() ? Vec3(0) : max - min; }
  double diagonal() const { return glm::length(size()); }
  Vec3 corner(int bits) const { return {bits & 1 ? max.x : min.x, bits & 2 ? max.y : min.y, bits & 4 ? max.z : min.z}; }
  Box grown(double margin) const { return {min - margin, max + margin}; }
  void add(const Vec3& p) { add(Box{p, p}); }
  void add(const Box& other) {
    for (int i = 0; i < 3; ++i) {
      min[i] = std::min(min[i], other.min[i]);
      max[i] = std::max(max[i], other.max[i]);
    }
  }
  bool overlaps(const Box& other) const {
    return min.x <= other.max.x && min.y <= other.max.y && min.z <= other.max.z && max.x >= other.min.x &&
           max.y >= other.min.y && max.z >= other.min.z;
  }
  bool contains(const Vec3& p) const { return overlaps({p, p}); }
};

// How much of a shape lies in a region.
enum class Coverage : std::uint8_t { outside, partial, inside };

// A rectangle of parameters or pixels.
struct Rect {
  Vec2 min{0};
  Vec2 max{1};

  // Exact at both ends, so neighbouring rectangles agree on their border.
  Vec2 at(const Vec2& t) const { return min * (1.0 - t) + max * t; }
  Vec2 local(const Vec2& uv) const { return (uv - min) / (max - min); }
  Rect within(const Rect& outer) const { return {outer.at(min), outer.at(max)}; }
};

struct Plane {
  Vec3 normal{1, 0, 0};  // unit
  double offset = 0;

  double height(const Vec3& p) const { return glm::dot(normal, p) - offset; }
  bool operator==(const Plane&) const = default;
};

struct Ray {
  Vec3 origin{0};
  Vec3 direction{0, 0, -1};  // unit

  Vec3 at(double distance) const { return origin + distance * direction; }
};

}  // namespace patchlab
