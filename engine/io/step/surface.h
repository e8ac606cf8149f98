// The surface under a face, in the parameters in which it is simplest: angles where it is round.
#pragma once

#include <memory>
#include <optional>

#include "patchlab/geometry/construct/lowered.h"
#include "patchlab/io/step/placements.h"

namespace patchlab::step {

// A side of the domain that is one point in space.
struct Pole {
  int across;    // the parameter that is fixed along it
  bool is_high;  // it is at that parameter's upper end
  Vec3 point;
};

// Its normal is du x dv.
class Surface {
 public:
  Surface() = default;
  Surface(const Surface&) = delete;
  Surface& operator=(const Surface&) = delete;
  virtual ~Surface() = default;

  virtual Vec3 at(const Vec2& uv) const = 0;
  // The parameters of the nearest point. With `near`, they are in the same period as those of that neighbour.
  virtual Vec2 foot(const Vec3& point, const std::optional<Vec2>& near) const = 0;
  // The part over a rectangle of its parameters, which may lie in any period and be longer than one.
  virtual LoweredSheet lowered(const Rect& range) const = 0;
  // Moved along its normal.
  virtual std::unique_ptr<Surface> offset(double distance) const = 0;

  // Within the domain, in each direction that has no period.
  Vec2 clamped(Vec2 uv) const;
  // Moved by whole periods, to be as near to `near` as it can.
  Vec2 unwrapped(Vec2 uv, const Vec2& near) const;
  // Whether it has neither a border nor an open end, as a sphere and a torus have not.
  bool is_closed() const;

  Rect domain{Vec2(-infinity), Vec2(infinity)};  // of one period, where there is one
  Vec2 period{0};                                // 0 in a direction in which it is open
  std::vector<Pole> poles;
  std::optional<Mat4> flattening;  // for a plane: from space to (u, v) and the height above it
  double fit_error = 0;            // 0 unless it has no exact form
  double seam_gap = 0;             // by which a spline misses closing
};

// u and v are the amounts of two vectors, which need not be at right angles.
std::unique_ptr<Surface> plane_surface(const Vec3& origin, const Vec3& du, const Vec3& dv);
Mat4 flattening_of(const Vec3& origin, const Vec3& du, const Vec3& dv);

// A line or a circle in a plane through an axis, as a distance from the axis and a height along it. Its points are
// origin + x v, or origin + x cos v + y sin v.
struct Profile {
  bool is_circle = false;
  Vec2 origin{0};
  Vec2 x{0};
  Vec2 y{0};
};

// A cylinder, cone, sphere or torus, on which u is the angle about z. A profile that crosses the axis sweeps two
// sheets, and this is the one that the `samples` lie on.
std::unique_ptr<Surface> turned_surface(const Axes& axes, const Profile& profile, std::span<const Vec3> samples);

// Sides that are within `tolerance` of each other close it, and one that is no longer than that is a pole.
std::unique_ptr<Surface> spline_surface(Nurbs nurbs, double tolerance);

}  // namespace patchlab::step
