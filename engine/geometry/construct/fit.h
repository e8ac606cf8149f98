// Offsets and sweeps are not rational. Each is a rational shape plus a displacement, and only that is fitted: times the
// shape's denominator, by polynomials. So the shape keeps its weights, and where the product is itself a polynomial, as
// for lines and circles, the result is exact.
#pragma once

#include <functional>

#include "patchlab/geometry/nurbs.h"

namespace patchlab {

// What is promised, as a share of the model's size, and what samples are held to so that the rest keeps the promise.
constexpr double promised_fit = 1e-5;
constexpr double sampled_fit = promised_fit / 5;

// A quintic takes its values at 0, 1/3, 2/3 and 1, and from the close places its slopes at both ends. Pieces then join
// with one tangent.
constexpr double slope_step = 1e-4;
inline constexpr std::array fit_places{0.0,     slope_step,         2 * slope_step, 1.0 / 3,
                                       2.0 / 3, 1 - 2 * slope_step, 1 - slope_step, 1.0};
// Where its error peaks.
inline constexpr std::array check_places{1.0 / 6, 0.5, 5.0 / 6};

using FitSamples = std::array<Vec4, fit_places.size()>;
Bezier quintic_through(const FitSamples& samples);

struct FittedPiece {
  Bezier base;                        // a part of the curve
  std::vector<Bezier> displacements;  // of the same degree and with weights of 0, so that they can be added to it
  double from = 0;
  double to = 1;

  // The base plus these multiples of the displacements.
  Bezier displaced(std::initializer_list<double> amounts) const;
};

using Displacements = std::function<std::vector<Vec3>(double t)>;

// Over a range of the curve's parameter, each to within `tolerance`. Throws PlacedError where they jump.
std::vector<FittedPiece> fit_along(const Bezier& curve, double from, double to, const Displacements& displacements,
                                   double tolerance);

// Patches that share their edges, with u running fastest, as one surface with a knot of full multiplicity at each.
Nurbs nurbs_of_grid(std::span<const Patch> patches, int count_u);
// Segments with positive weights, likewise as one curve. Its parameter counts them.
Nurbs nurbs_of_chain(std::span<const Bezier> segments);
// For Bézier pieces between these rising values.
Knots joint_knots(int degree, std::span<const double> joints);
// Whether it starts with such knots, at a quintic's degree or more: too many points to edit by hand.
bool looks_fitted(const Nurbs& nurbs);

// From one curve at v = 0 to the other at v = 1.
Patch ruled(const Bezier& from, const Bezier& to);

// The unit tangent, with all its digits also just before the end.
Vec3 heading(const Bezier& curve, double t);

// The same way from its other end.
std::vector<Bezier> reversed_chain(std::vector<Bezier> curves);

Box box_of(std::span<const Bezier> curves);
// Those that are longer than `least`.
std::vector<Bezier> without_points(std::vector<Bezier> curves, double least);

}  // namespace patchlab
