#include "patchlab/render/figures/cubic_fit.h"

#include <optional>

#include "patchlab/geometry/bounds.h"

namespace patchlab {
namespace {

constexpr int most_cubic_halvings = 40;
constexpr double farthest_pixel = 1e5;  // other programs hold coordinates in floats

// As a rational curve in the plane of pixels.
Bezier as_seen(const View& view, Bezier curve) {
  for (Vec4& p : curve.points) {
    const Vec3 q = view.rotate(Vec3(relative_to(p, view.eye)));
    const double w = view.orthographic ? p.w : q.z;
    p = Vec4(view.size / 2.0 * w + Vec2(q.x, -q.y) * view.focal, 0, w);
  }
  return curve;
}

// With the ends and the end derivatives of the curve; none if it strays too far.
std::optional<Cubic> hermite_fit(const Bezier& seen, double tolerance) {
  constexpr int checks = 8;
  if (!has_positive_weights(as_patch(seen))) return std::nullopt;
  const Jet<Vec3> start = derivatives(seen, 0);
  const Jet<Vec3> end = derivatives(seen, 1);
  const Cubic cubic{Vec2(start.value), Vec2(start.value + start.first / 3.0), Vec2(end.value - end.first / 3.0),
                    Vec2(end.value)};
  Bezier fit;
  for (const Vec2& p : cubic) {
    if (!(glm::length(p) < farthest_pixel)) return std::nullopt;
    fit.points.emplace_back(p, 0, 1);
  }
  for (int k = 1; k < checks + seen.degree(); ++k) {
    const double t = 1.0 * k / (checks + seen.degree());
    if (glm::distance(evaluate(fit, t), evaluate(seen, t)) > tolerance) return std::nullopt;
  }
  return cubic;
}

void add_cubics(const View& view, const Frustum& frustum, const Bezier& curve, double tolerance, int halvings,
                std::vector<Cubic>& cubics) {
  if (has_positive_weights(as_patch(curve)) && frustum.classify(curve.points) == Coverage::outside) return;
  if (const std::optional<Cubic> cubic = hermite_fit(as_seen(view, curve), tolerance)) return cubics.push_back(*cubic);
  if (halvings == most_cubic_halvings) return;  // it passes through the eye
  const auto [left, right] = split(curve, 0.5);
  for (const Bezier* half : {&left, &right}) add_cubics(view, frustum, *half, tolerance, halvings + 1, cubics);
}

}  // namespace

std::vector<Cubic> fit_cubics(const View& view, const Bezier& curve, double tolerance) {
  const Vec2 margin = 0.1 * view.size;  // for the line's width
  std::vector<Cubic> cubics;
  add_cubics(view, Frustum(view, {-margin, view.size + margin}), curve, tolerance, 0, cubics);
  return cubics;
}

}  // namespace patchlab
