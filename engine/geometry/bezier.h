// Rational Bézier curves of any degree, on homogeneous control points.
#pragma once

#include <span>
#include <utility>
#include <vector>

#include "patchlab/geometry/vector.h"

namespace patchlab {

struct Bezier {
  std::vector<Vec4> points;

  int degree() const { return static_cast<int>(points.size()) - 1; }
  bool operator==(const Bezier&) const = default;
};

// A value with its first and second derivatives.
template <class T>
struct Jet {
  T value;
  T first;
  T second;
};

// All B(i, degree)(t), for i from 0 to degree.
std::vector<double> bernstein(int degree, double t);

// The reference evaluation: only convex combinations, so it is stable at any degree.
Vec4 de_casteljau(std::span<const Vec4> points, double t);
Jet<Vec4> homogeneous_jet(std::span<const Vec4> points, double t);

Vec3 evaluate(const Bezier& curve, double t);
Jet<Vec3> derivatives(const Bezier& curve, double t);

// The unit tangent, also where repeated points stop the curve for an instant. Zero for a curve that is one point.
Vec3 tangent(const Bezier& curve, double t);

// Points at the centre of the osculating circle; its length is the curvature.
Vec3 curvature_vector(const Bezier& curve, double t);

// The derivative of the homogeneous curve: degree n - 1, points n (p[i+1] - p[i]).
Bezier hodograph(const Bezier& curve);

// left(s) = q(t s) and right(s) = q(t + (1 - t) s).
std::pair<Bezier, Bezier> split(const Bezier& curve, double t);

// The part between two parameters, running from `from` to `to`.
Bezier subcurve(const Bezier& curve, double from, double to);

// The same curve with a degree of at least `degree`.
Bezier elevated(Bezier curve, int degree);

Bezier reversed(Bezier curve);

// True when all weights are equal.
bool is_polynomial(std::span<const Vec4> points);

// The parameter of the curve's point nearest to p.
double closest_parameter(const Bezier& curve, const Vec3& p);

}  // namespace patchlab
