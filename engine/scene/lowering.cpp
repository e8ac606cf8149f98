#include "patchlab/scene/lowering.h"

#include "patchlab/geometry/error.h"
#include "patchlab/scene/overloaded.h"
#include "patchlab/scene/validation.h"
#include "patchlab/scene/walls.h"

namespace patchlab {
namespace {

void normalise_weights(std::vector<Vec4>& points) {
  const double first = points[0].w;
  if (first == 1 || first == 0) return;
  const double divisor = is_polynomial(points) ? first : glm::sign(first);
  for (Vec4& p : points) p /= divisor;
}

LoweredSurface lower_revolution(const Revolution& revolution) {
  return revolution.thickness != 0 ? lower_wall(revolution)->surface
                                   : turned(lower_curve(revolution.profile), revolution);
}

}  // namespace

Patch to_patch(const Net& net) {
  Patch patch{net.degree_u, net.degree_v, std::vector<Vec4>(net.points.size())};
  std::transform(net.points.begin(), net.points.end(), patch.points.begin(), homogeneous);
  normalise_weights(patch.points);
  return patch;
}

Net to_net(const Patch& patch) {
  Net net{patch.degree_u, patch.degree_v, std::vector<ControlPoint>(patch.points.size())};
  std::transform(patch.points.begin(), patch.points.end(), net.points.begin(), control_point);
  return net;
}

std::vector<Bezier> lower_curve(const Spline& spline) {
  std::vector<Bezier> parts = segments(spline);
  for (Bezier& part : parts) normalise_weights(part.points);
  return parts;
}

std::vector<Bezier> curves_along_u(const Shape& shape, double v) {
  return std::visit(Overloaded{[&](const Net& net) { return std::vector{section(to_patch(net), Direction::u, v)}; },
                               [](const Spline& spline) { return lower_curve(spline); },
                               [](const Revolution& r) {
                                 return r.thickness != 0 ? lower_wall(r)->outline : lower_curve(r.profile);
                               }},
                    shape);
}

Rect LoweredSurface::domain(std::size_t k) const {
  const std::size_t row = k / count_u;
  const std::size_t rows = patches.size() / count_u;
  const Vec2 cell(k % count_u, row);
  const Vec2 counts(count_u, rows);
  return {cell / counts, (cell + 1.0) / counts};
}

LoweredSurface lower_surface(const Shape& shape) {
  return std::visit(Overloaded{[](const Net& net) { return LoweredSurface{{to_patch(net)}}; },
                               [](const Spline&) { return LoweredSurface{}; },
                               [](const Revolution& revolution) { return lower_revolution(revolution); }},
                    shape);
}

std::vector<Net> nets_of(const Shape& shape) {
  if (const auto* net = std::get_if<Net>(&shape)) return {*net};
  std::vector<Net> nets;
  for (const Patch& patch : lower_surface(shape).patches) nets.push_back(to_net(patch));
  return nets;
}

std::size_t patch_count(const Shape& shape) {
  return std::visit(Overloaded{[](const Net&) { return std::size_t{1}; }, [](const Spline&) { return std::size_t{0}; },
                               [](const Revolution& r) {
                                 if (r.thickness != 0) return lower_wall(r)->surface.patches.size();
                                 return static_cast<std::size_t>(segment_count(r.profile)) * arc_count(r.degrees);
                               }},
                    shape);
}

void validate(const Shape& shape) {
  std::visit(
      Overloaded{[](const Net& net) { validate_net(net); }, [](const Spline& spline) { validate_spline(spline); },
                 [](const Revolution& revolution) {
                   validate_revolution(revolution);
                   if (revolution.thickness != 0) lower_wall(revolution);
                 }},
      shape);
}

SurfacePoint evaluate_surface(const Shape& shape, const Vec2& uv) {
  const LoweredSurface surface = lower_surface(shape);
  if (surface.patches.empty()) throw Error("a curve has one parameter, not two");
  const int count_v = static_cast<int>(surface.patches.size()) / surface.count_u;
  const auto [i, u] = locate(uv.x, surface.count_u);
  const auto [j, v] = locate(uv.y, count_v);
  const Patch& patch = surface.patches[j * surface.count_u + i];
  const SurfaceJet jet = derivatives(patch, {u, v});
  return {jet.position, jet.du * static_cast<double>(surface.count_u), jet.dv * static_cast<double>(count_v),
          normal(patch, {u, v}), curvature(patch, {u, v})};
}

CurvePoint evaluate_curve(const Spline& spline, double t) {
  const std::vector<Bezier> parts = lower_curve(spline);
  const auto [segment, local] = locate(t, static_cast<int>(parts.size()));
  const Jet<Vec3> jet = derivatives(parts[segment], local);
  return {jet.value, jet.first * static_cast<double>(parts.size()),
          glm::length(curvature_vector(parts[segment], local))};
}

}  // namespace patchlab
