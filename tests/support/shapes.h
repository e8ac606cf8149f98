// Shapes and seeded random values for tests, and an evaluator that shares no code with the engine's.
#pragma once

#include <gmock/gmock.h>

#include <ostream>
#include <random>

#include "patchlab/geometry/error.h"
#include "patchlab/model/framing.h"
#include "patchlab/model/model.h"
#include "patchlab/scene/internal_scene.h"
#include "patchlab/scene/lowering.h"
#include "patchlab/scene/view.h"

template <glm::length_t N>
std::ostream& operator<<(std::ostream& out, const glm::vec<N, double>& v) {
  for (int i = 0; i < N; ++i) out << (i == 0 ? "(" : ", ") << v[i];
  return out << ")";
}

namespace patchlab {

template <class Vector>
testing::AssertionResult near(const Vector& actual, const Vector& expected, double tolerance = 1e-12) {
  if (glm::distance(actual, expected) <= tolerance) return testing::AssertionSuccess();
  std::ostringstream message;
  ::operator<<(::operator<<(message, actual) << " is " << glm::distance(actual, expected) << " from ", expected);
  return testing::AssertionFailure() << message.str();
}

// The message of the Error that `action` throws; empty if it throws none.
std::string refusal(const std::function<void()>& action);

class Random {
 public:
  explicit Random(std::uint64_t seed) : engine_(seed) {}

  double real(double low = 0, double high = 1) { return low + (high - low) * std::ldexp(engine_() >> 11, -53); }
  int integer(int low, int high) { return low + static_cast<int>(engine_() % (high - low + 1)); }
  bool coin() { return integer(0, 1) == 1; }
  Vec2 uv() { return {real(), real()}; }
  Vec3 point(double reach = 1) { return {real(-reach, reach), real(-reach, reach), real(-reach, reach)}; }

  Bezier curve(int degree, bool rational);

  // A bumpy sheet over about [-1, 1]², which never folds.
  Net sheet(int degree_u, int degree_v, bool rational);

 private:
  std::mt19937_64 engine_;
};

// Straight from the definition, with binomials and powers.
Vec3 by_definition(const Patch& patch, const Vec2& uv);
Vec3 by_definition(const Bezier& curve, double t);

Scene scene_of(const std::vector<Shape>& shapes);
Model sample(std::string_view name);

// z = height(x, y) at evenly spaced control points over [x0, x0 + 1] by [y0, y0 + 1].
Net height_net(int degree, const Vec2& corner, const std::function<double(double, double)>& height);

// This many bicubic patches each way, which meet, over hills and hollows about two patches wide.
Scene egg_crate(int side);

// Six bicubic patches around the origin that close exactly: a cube of side 2, with its inner points pushed out.
std::vector<Net> cushion(double bulge);

// The same surface after this many cuts of random patches, most of them through the middle.
std::vector<Net> subdivided(std::vector<Net> nets, int cuts, Random& random);

// The same surface, with patches turned, flipped, raised, reweighted and cut at random.
Scene scrambled(const std::vector<Net>& nets, Random& random);

// The same surface at other speeds: point (i, j) has its weight multiplied by rates.x^i rates.y^j.
Net reweighted(Net net, const Vec2& rates);

// The unit sphere, with two cuts `width` apart in the turn: what two nearly equal knots make of it.
Scene sphere_with_sliver(double width);

inline View opening_view(const Model& model, double width = 640, double height = 360) {
  return {opening_camera(model, width / height), width, height};
}

// B-splines and NURBS straight from the recursive definition. `at` is in the knots' own parameters.
double cox_de_boor(const std::vector<double>& knots, int i, int degree, double t);
Vec3 by_definition(const Nurbs& nurbs, const Vec2& at);

// An exact circle as one curve, and a polygon as one.
TrimLoop circle_loop(const Vec2& centre, double radius);
TrimLoop polygon_loop(const std::vector<Vec2>& corners);

// The plane z = 0 over a rectangle, with (u, v) = (x, y) and this many bicubic spans each way.
Nurbs flat_face(const Rect& rect, int spans, std::vector<TrimLoop> loops);

Model model_of(const std::vector<Geometry>& geometries);

// A cylinder of radius 1 and height 2 whose lids are trimmed to a radius of 1 - gap. Its faces face out.
Model leaky_can(double gap);

// Of the sample, from Pappus's rule and the areas of circles.
double flange_area();
double flange_volume();

// Rational, with uneven knots that may repeat and need not be clamped. Degree 0 in v makes it a curve.
Nurbs random_nurbs(Random& random, int degree_u, int degree_v);

// The scene's objects as a part of this name, with a use at each placement.
InternalScene uses_of(InternalScene part, const std::string& name, const std::vector<Mat4>& placements);

// For a part of about this size, well apart: where it is, turned, mirrored, and mirrored, turned and doubled.
std::vector<Mat4> four_placements(double size);

// The six faces of a box as plain patches.
std::vector<Geometry> box_patches(const Box& box);

}  // namespace patchlab
