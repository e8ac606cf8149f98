#include "patchlab/geometry/revolution.h"

#include "patchlab/geometry/error.h"
#include "patchlab/geometry/transform.h"

namespace patchlab {
namespace {

// Exact at quarter turns, so that a full turn closes bit for bit.
Vec2 cos_and_sin(double degrees) {
  const double quarters = std::round(degrees / 90);
  const double rest = to_radians(degrees - 90 * quarters);
  Vec2 result(std::cos(rest), std::sin(rest));
  for (int i = 0; i < (static_cast<int>(quarters) & 3); ++i) result = {-result.y, result.x};
  return result;
}

}  // namespace

int arc_count(double degrees) { return std::max(1, static_cast<int>(std::ceil(std::abs(degrees) / 90))); }

std::optional<std::pair<Axis, double>> transformed_turn(const Axis& axis, double degrees, const Mat4& matrix) {
  const auto image = [&](const Vec3& v) { return Vec3(matrix * Vec4(v, 0)); };
  const Vec3 x = image(perpendicular(axis.direction));
  const Vec3 y = image(glm::cross(unit_or_zero(axis.direction), perpendicular(axis.direction)));
  const Vec3 z = unit_or_zero(image(axis.direction));
  const double size = glm::length(x);
  const double handedness = glm::dot(glm::cross(x, y), z) < 0 ? -1 : 1;
  const double skew = glm::distance(handedness * glm::cross(z, x), y) + std::abs(glm::dot(x, z));
  if (!is_affine(matrix) || skew > 1e-12 * size) return std::nullopt;
  return std::pair(Axis{Vec3(matrix * Vec4(axis.origin, 1)), image(axis.direction)}, handedness * degrees);
}

std::vector<Patch> revolve(const Bezier& profile, const Axis& axis, double degrees) {
  const Vec3 direction = unit_or_zero(axis.direction);
  if (direction == Vec3(0)) throw Error("the axis has no length: give it a direction");
  if (!(std::abs(degrees) > 0 && std::abs(degrees) <= 360)) {
    throw Error("the angle must be between -360 and 360 degrees, and not 0");
  }
  const int arcs = arc_count(degrees);
  const double middle_weight = std::cos(to_radians(degrees / arcs / 2));
  std::vector<Patch> patches(arcs, {profile.degree(), 2, std::vector<Vec4>(3 * profile.points.size())});
  for (int i = 0; i <= profile.degree(); ++i) {
    const Vec4& point = profile.points[i];
    const Vec3 offset(relative_to(point, axis.origin));
    Vec3 radial = offset - glm::dot(offset, direction) * direction;
    // A point on a slanted axis misses it by rounding; it must still make a clean pole.
    if (max_norm(radial) <= 1e-15 * (max_norm(Vec3(point)) + max_norm(offset))) radial = Vec3(0);
    const Vec3 centre = Vec3(point) - radial;
    const Vec3 sideways = glm::cross(direction, radial);
    const auto turned = [&](double share) {
      const Vec2 turn = cos_and_sin(degrees * (share / arcs));
      return turn.x * radial + turn.y * sideways;
    };
    for (int arc = 0; arc < arcs; ++arc) {
      patches[arc].at(i, 0) = Vec4(centre + turned(arc), point.w);
      patches[arc].at(i, 1) = Vec4(middle_weight * centre + turned(arc + 0.5), middle_weight * point.w);
      patches[arc].at(i, 2) = Vec4(centre + turned(arc + 1), point.w);
    }
  }
  return patches;
}

}  // namespace patchlab
