// The surfaces whose nearest points have closed forms.
#include <glm/matrix.hpp>

#include "patchlab/geometry/trim/arc.h"
#include "patchlab/io/step/surface.h"

namespace patchlab::step {
namespace {

class PlaneSurface : public Surface {
 public:
  PlaneSurface(const Vec3& origin, const Vec3& du, const Vec3& dv) : origin_(origin), du_(du), dv_(dv) {
    flattening = flattening_of(origin, du, dv);
  }

  Vec3 at(const Vec2& uv) const override { return origin_ + uv.x * du_ + uv.y * dv_; }
  Vec2 foot(const Vec3& point, const std::optional<Vec2>& /*near*/) const override {
    return flattening.value() * Vec4(point, 1);
  }

  LoweredSheet lowered(const Rect& range) const override {
    const auto [low, high] = std::pair(range.min.x, range.max.x);
    return extruded({{{1, {low, low, high, high}, low, high}}, {{at({low, 0})}, {at({high, 0})}}}, dv_, range);
  }

  std::unique_ptr<Surface> offset(double distance) const override {
    return plane_surface(origin_ + distance * unit_or_zero(glm::cross(du_, dv_)), du_, dv_);
  }

 private:
  Vec3 origin_;
  Vec3 du_;
  Vec3 dv_;
};

// The sheet on which the profile's distance from the axis is positive.
class TurnedSurface : public Surface {
 public:
  TurnedSurface(const Axes& axes, const Profile& profile) : axes_(axes), profile_(profile) {
    period.x = 2 * pi;
    domain.min.x = 0;
    domain.max.x = 2 * pi;
    if (profile.is_circle) {
      bound_circle();
    } else if (profile.x.x != 0) {
      (profile.x.x > 0 ? domain.min.y : domain.max.y) = -profile.origin.x / profile.x.x;
    }
    for (const bool is_high : {false, true}) {
      const double v = is_high ? domain.max.y : domain.min.y;
      if (period.y == 0 && std::isfinite(v)) poles.push_back({1, is_high, axes.origin + on_profile(v).y * axes.z});
    }
  }

  bool exists() const {
    return domain.min.y < domain.max.y && (profile_.origin.x > 0 || profile_.x.x != 0 || profile_.y.x != 0);
  }

  Vec3 at(const Vec2& uv) const override {
    const Vec2 p = on_profile(uv.y);
    return axes_.origin + p.x * (std::cos(uv.x) * axes_.x + std::sin(uv.x) * axes_.y) + p.y * axes_.z;
  }

  Vec2 foot(const Vec3& point, const std::optional<Vec2>& near) const override {
    const Vec3 local = axes_.local(point);
    const Vec2 offset = Vec2(glm::length(Vec2(local)), local.z) - profile_.origin;
    Vec2 uv(std::atan2(local.y, local.x), glm::dot(offset, profile_.x) / glm::dot(profile_.x, profile_.x));
    if (profile_.is_circle) {
      const double middle = (domain.min.y + domain.max.y) / 2;
      uv.y = middle +
             std::remainder(std::atan2(glm::dot(offset, profile_.y), glm::dot(offset, profile_.x)) - middle, 2 * pi);
    }
    return near ? unwrapped(clamped(uv), *near) : clamped(uv);
  }

  LoweredSheet lowered(const Rect& range) const override {
    const auto in_space = [&](const Vec2& p) { return p.x * axes_.x + p.y * axes_.z; };
    const auto [low, high] = std::pair(range.min.y, range.max.y);
    const LoweredCurve profile =
        profile_.is_circle ? conic_arcs(axes_.origin + in_space(profile_.origin), in_space(profile_.x),
                                        in_space(profile_.y), low, high)
                           : LoweredCurve{{{1, {low, low, high, high}, low, high}}, {{at({0, low})}, {at({0, high})}}};
    return revolved(profile, axes_.origin, axes_.z, range);
  }

  // The normal lies to the right of the profile.
  std::unique_ptr<Surface> offset(double distance) const override {
    Profile moved = profile_;
    if (profile_.is_circle) {
      const double factor = 1 + (cross(profile_.x, profile_.y) > 0 ? distance : -distance) / glm::length(profile_.x);
      moved.x *= factor;
      moved.y *= factor;
    } else {
      moved.origin += distance * glm::normalize(Vec2(profile_.x.y, -profile_.x.x));
    }
    return turned_surface(axes_, moved, {});
  }

 private:
  Vec2 on_profile(double v) const {
    return profile_.origin +
           (profile_.is_circle ? std::cos(v) * profile_.x + std::sin(v) * profile_.y : v * profile_.x);
  }

  void bound_circle() {
    // A tube that is this near to the axis, as a share of its radius, touches it.
    constexpr double touching = 1e-9;
    const double reach = -profile_.origin.x / glm::length(profile_.x);
    const double outermost = std::atan2(profile_.y.x, profile_.x.x);
    const double half = reach < touching - 1 ? pi : std::acos(std::min(reach, 1.0));
    domain.min.y = outermost - half;
    domain.max.y = outermost + half;
    if (reach < -1 - touching) period.y = 2 * pi;
  }

  Axes axes_;
  Profile profile_;
};

}  // namespace

Vec2 Surface::clamped(Vec2 uv) const {
  for (const int d : {0, 1}) uv[d] = period[d] > 0 ? uv[d] : std::min(std::max(uv[d], domain.min[d]), domain.max[d]);
  return uv;
}

Vec2 Surface::unwrapped(Vec2 uv, const Vec2& near) const {
  for (const int d : {0, 1}) uv[d] += period[d] > 0 ? period[d] * std::round((near[d] - uv[d]) / period[d]) : 0;
  return uv;
}

bool Surface::is_closed() const {
  const auto closes = [&](int d) { return period[d] > 0 || std::ranges::count(poles, d, &Pole::across) == 2; };
  return period != Vec2(0) && closes(0) && closes(1);
}

Mat4 flattening_of(const Vec3& origin, const Vec3& du, const Vec3& dv) {
  const glm::dmat3 inverse = glm::inverse(glm::dmat3(du, dv, unit_or_zero(glm::cross(du, dv))));
  Mat4 matrix(inverse);
  matrix[3] = Vec4(-(inverse * origin), 1);
  return matrix;
}

std::unique_ptr<Surface> plane_surface(const Vec3& origin, const Vec3& du, const Vec3& dv) {
  return std::make_unique<PlaneSurface>(origin, du, dv);
}

std::unique_ptr<Surface> turned_surface(const Axes& axes, const Profile& profile, std::span<const Vec3> samples) {
  if (profile.x == Vec2(0)) throw Error("its surface has no size");
  const Vec2 mirror(-1, 1);
  auto own = std::make_unique<TurnedSurface>(axes, profile);
  auto other = std::make_unique<TurnedSurface>(
      Axes{axes.origin, -axes.x, -axes.y, axes.z},
      Profile{profile.is_circle, mirror * profile.origin, mirror * profile.x, mirror * profile.y});
  if (!own->exists() && !other->exists()) throw Error("its surface has no size");
  if (!own->exists() || !other->exists()) return std::move(own->exists() ? own : other);
  const auto miss = [&](const Surface& surface) {
    double sum = 0;
    for (const Vec3& p : samples) sum += glm::distance(p, surface.at(surface.foot(p, std::nullopt)));
    return sum;
  };
  // A sphere's two sheets are one, and there only rounding differs.
  constexpr double much_nearer = 0.25;
  constexpr double rounding = 1e-9;
  const bool is_one_sheet = profile.is_circle ? std::abs(profile.origin.x) <= rounding * glm::length(profile.x)
                                              : std::abs(profile.x.y) <= rounding * glm::length(profile.x);
  return std::move(!is_one_sheet && miss(*other) < much_nearer * miss(*own) ? other : own);
}

}  // namespace patchlab::step
