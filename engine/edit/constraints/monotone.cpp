#include "patchlab/edit/constraints/monotone.h"

#include "patchlab/edit/operations/profile.h"
#include "patchlab/geometry/trim/arc.h"

namespace patchlab {
namespace {

constexpr double tangent_rounding = 1e-9;  // as a share of the steps beside a point

// Steffen's limiter: the mean of the two steps, but at most twice the smaller, and 0 where they turn back.
double limited_slope(double before, double after) {
  if (before * after <= 0) return 0;
  return std::copysign(std::min({std::abs(before + after) / 2, 2 * std::abs(before), 2 * std::abs(after)}), before);
}

// The steps that arrive at a point and leave it, as radius and height. At an open end they are the same.
std::array<Vec2, 2> steps_at(const Spline& spline, const ProfilePlane& plane, std::size_t i) {
  const std::size_t count = spline.points.size();
  const auto step_to = [&](std::size_t k) {
    if (!spline.closed) k = std::clamp<std::size_t>(k, 1, count - 1);
    return plane.flat(spline.points[k % count].position) - plane.flat(spline.points[(k + count - 1) % count].position);
  };
  return {step_to(i), step_to(i + 1)};
}

Vec2 monotone_tangent(const Vec2& before, const Vec2& after) {
  return {limited_slope(before.x, after.x), limited_slope(before.y, after.y)};
}

// With a continuity of 0, TCB's tangent is (1 - tension) ((1 + bias) before + (1 - bias) after) / 2.
Tcb tcb_for(const Vec2& tangent, const Vec2& before, const Vec2& after) {
  if (tangent == Vec2(0)) return {.tension = 1};
  const double turn = cross(before, after);
  if (std::abs(turn) <= tangent_rounding * glm::length(before) * glm::length(after))
    return {.tension = 1 - 2 * glm::length(tangent) / glm::length(before + after)};
  const double of_before = cross(tangent, after) / turn;
  const double of_after = cross(before, tangent) / turn;
  return {.tension = std::clamp(1 - of_before - of_after, -1.0, 1.0),
          .bias = std::clamp((of_before - of_after) / (of_before + of_after), -1.0, 1.0)};
}

// Points at infinity have no radius or height to keep to.
bool can_be_monotone(const Spline& spline) {
  return spline.points.size() > 1 && std::ranges::none_of(spline.points, &ControlPoint::at_infinity);
}

}  // namespace

Revolution with_monotone_profile(Revolution revolution) {
  Spline& profile = revolution.profile = with_kind(std::move(revolution.profile), CurveKind::tcb);
  if (!can_be_monotone(profile)) return revolution;
  const ProfilePlane plane = profile_plane(revolution);
  profile.tcb.resize(profile.points.size());
  for (std::size_t i = 0; i < profile.points.size(); ++i) {
    const auto [before, after] = steps_at(profile, plane, i);
    profile.tcb[i] = tcb_for(monotone_tangent(before, after), before, after);
  }
  return revolution;
}

bool has_monotone_profile(const Geometry& shape) {
  const auto* revolution = shape.as<Revolution>();
  if (revolution == nullptr || revolution->profile.basis != Basis::tcb || revolution->profile.tcb.empty() ||
      !can_be_monotone(revolution->profile))
    return false;
  const Spline& profile = revolution->profile;
  const ProfilePlane plane = profile_plane(shape);
  // By the tangents, since on a straight stretch rounding can give any bias.
  for (std::size_t i = 0; i < profile.points.size(); ++i) {
    const auto [before, after] = steps_at(profile, plane, i);
    const auto [tension, continuity, bias] = profile.tcb[i];
    const Vec2 tangent = (1 - tension) / 2 * ((1 + bias) * before + (1 - bias) * after);
    constexpr double slack = 1e-6;
    if (continuity != 0 ||
        glm::distance(tangent, monotone_tangent(before, after)) > slack * (glm::length(before) + glm::length(after)))
      return false;
  }
  return true;
}

void keep_profiles_monotone(const Model& model, Change& change) {
  for (auto& [index, item] : change.replaced) {
    auto* now = item.shape.as<Revolution>();
    const Geometry& old = model.object(index).shape;
    if (now == nullptr || now->profile.basis != Basis::tcb || !has_monotone_profile(old)) continue;
    if (now->profile.points != old.points() || now->profile.closed != old.spline()->closed)
      *now = with_monotone_profile(std::move(*now));
  }
}

}  // namespace patchlab
