#include "patchlab/geometry/construct/conic.h"

#include "patchlab/geometry/revolution.h"

namespace patchlab {

Bezier conic(const Vec3& start, const Vec3& apex, const Vec3& end, double weight) {
  return {{Vec4(start, 1), Vec4(weight * apex, weight), Vec4(end, 1)}};
}

ConicKind classify_conic(const Bezier& curve) {
  const std::vector<Vec4>& p = curve.points;
  const Vec3 start = cartesian(p[0]);
  const Vec3 chord = cartesian(p[2]) - start;
  const Vec3 pull(relative_to(p[1], start));
  if (glm::length(glm::cross(unit_or_zero(chord), unit_or_zero(pull))) < 1e-12) return ConicKind::line;
  // The middle weight after the ends' have been made 1, which does not change the shape.
  const double weight = std::abs(p[1].w) / std::sqrt(p[0].w * p[2].w);
  if (std::abs(weight - 1) < 1e-9) return ConicKind::parabola;
  if (weight > 1) return ConicKind::hyperbola;
  const double bend = glm::length(curvature_vector(curve, 0));
  const auto as_bent = [&](double t) { return std::abs(glm::length(curvature_vector(curve, t)) - bend) < 1e-6 * bend; };
  return as_bent(0.3) && as_bent(0.5) && as_bent(1) ? ConicKind::circle : ConicKind::ellipse;
}

const char* name_of(ConicKind kind) {
  constexpr std::array names{"line", "circle", "ellipse", "parabola", "hyperbola"};
  return names.at(static_cast<std::size_t>(kind));
}

double circular_weight(const Vec3& start, const Vec3& apex, const Vec3& end) {
  return std::cos(angle_between(apex - start, end - apex) / 2);
}

std::vector<Bezier> circular_arc(const Vec3& centre, const Vec3& axis, const Vec3& start, double degrees) {
  std::vector<Bezier> arcs;
  for (const Patch& swept : revolve({{Vec4(start, 1)}}, {centre, axis}, degrees)) arcs.push_back({swept.points});
  return arcs;
}

}  // namespace patchlab
