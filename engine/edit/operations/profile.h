// A curve or a revolution's profile as a flat drawing, and edits to its list of points.
#pragma once

#include "patchlab/scene/geometry.h"
#include "patchlab/scene/scene.h"

namespace patchlab {

// For a revolution, y is the axis and x the distance from it.
struct ProfilePlane {
  Vec3 origin{0};
  Vec3 x{1, 0, 0};
  Vec3 y{0, 1, 0};

  Vec2 flat(const Vec3& p) const { return {glm::dot(p - origin, x), glm::dot(p - origin, y)}; }
  Vec3 in_space(const Vec2& p) const { return origin + p.x * x + p.y * y; }
};

// The shape must have a spline.
ProfilePlane profile_plane(const Geometry& shape);

// The parameter at which the drawing of the spline comes nearest to a point, and how near.
std::pair<double, double> nearest_in_plane(const Spline& spline, const ProfilePlane& plane, const Vec2& point);

// What the user chooses between.
enum class CurveKind : std::uint8_t { bezier, chain, catmull_rom, centripetal, tcb, bspline };

inline constexpr std::array curve_kind_labels{"Bézier curve", "Bézier chain", "Catmull-Rom", "Catmull-Rom, centripetal",
                                              "TCB spline",   "B-spline"};

CurveKind kind_of(const Spline& spline);

// A chain keeps the shape exactly. Every other kind reads the same points in its own way.
Spline with_kind(Spline spline, CurveKind kind);

Spline with_closed(Spline spline, bool closed);

// A sharp point is a corner, between two of which the curve is straight. Throws Error for a Bézier curve.
Spline with_sharp(Spline spline, Index point, bool sharp);
bool is_sharp_at(const Spline& spline, Index point);

// Enforces the join at the start of a chain's segment, and marks it to be kept.
Spline with_join(Spline spline, int segment, Join join);

// The joint that this point of a chain is, or is the handle of, as the segment that starts there.
std::optional<int> joint_near(const Spline& spline, Index point);

// Each returns the index of the new point. A chain gains a whole segment; a Bézier curve keeps its shape on inserting.
Index add_point(Spline& spline, const Vec3& position, bool at_start);
Index insert_point(Spline& spline, double t);

// In a chain, the joint nearest to each point goes, with its handles.
void remove_points(Spline& spline, std::span<const Index> points);

}  // namespace patchlab
