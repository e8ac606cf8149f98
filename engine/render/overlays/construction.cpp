// De Casteljau's construction on a curve or a patch, with its hull and its flattening.
#include <fmt/format.h>

#include "patchlab/geometry/bounds.h"
#include "patchlab/geometry/flatten.h"
#include "patchlab/geometry/forms.h"
#include "patchlab/geometry/hull.h"
#include "patchlab/render/overlays/parts.h"
#include "patchlab/scene/lowering.h"

namespace patchlab {
namespace {

constexpr Color u_color{255, 120, 110};
constexpr Color v_color{140, 220, 100};
constexpr Color normal_color{110, 175, 255};

// From row `first` on. Points at infinity have no place to be drawn.
void sketch_ladder(Sketch& sketch, const Bezier& curve, double t, std::size_t first, double alpha) {
  const std::vector<std::vector<Vec4>> rows = ladder(curve.points, t);
  for (std::size_t level = first; level + 1 < rows.size(); ++level) {
    const Ink ink{level == 0 ? text_color : palette_color(level + 1), alpha};
    for (std::size_t i = 0; i < rows[level].size(); ++i) {
      if (rows[level][i].w == 0) continue;
      const Vec3 at = cartesian(rows[level][i]);
      if (i > 0 && rows[level][i - 1].w != 0) sketch.line(cartesian(rows[level][i - 1]), at, ink, 1.7, Layer::on_top);
      sketch.dot(at, ink, 6.5 * alpha, Layer::on_top);
    }
  }
}

void sketch_hull(Sketch& sketch, const Frame& frame, const Patch& patch) {
  if (!has_positive_weights(patch)) {
    return sketch.screen_texts.push_back({Vec2(frame.view.size.x / 2, 24 * frame.line_scale),
                                          "No convex hull: it holds only for positive weights",
                                          {text_color},
                                          0.5});
  }
  std::vector<Vec3> points(patch.points.size());
  std::transform(patch.points.begin(), patch.points.end(), points.begin(), cartesian);
  for (const auto& [from, to] : convex_hull(points).edges) {
    sketch.line(points[from], points[to], {{240, 228, 66}, 0.9}, 2, Layer::see_through);
  }
}

void sketch_flattening(Sketch& sketch, std::span<const Bezier> curves, double tolerance) {
  std::size_t lines = 0;
  for (const Bezier& curve : curves) {
    const std::vector<Vec3> corners = flatten(curve, tolerance);
    sketch.polyline(corners, {{255, 255, 255}}, 1.3, Layer::on_top);
    for (const Vec3& corner : corners) sketch.dot(corner, {{255, 255, 255}}, 3.5, Layer::on_top);
    lines += corners.size() - 1;
  }
  sketch.labels.push_back({evaluate(curves.back(), 1), fmt::format("{} lines", lines), {text_color}});
}

void sketch_vector(Sketch& sketch, const Frame& frame, const Vec3& at, const Vec3& vector, Color color,
                   const char* label) {
  const double head = 11 * frame.line_scale * frame.view.pixel_size(at);
  sketch.arrow(at, at + vector, frame.view.forward, head, {color}, 2.4, Layer::on_top);
  sketch.labels.push_back({at + vector, label, {color}});
}

void sketch_patch_steps(Sketch& sketch, const Frame& frame, const Patch& patch, const Vec2& uv) {
  for (int j = 0; j <= patch.degree_v; ++j) {
    const auto row = patch.points.begin() + patch.index(0, j);
    sketch_ladder(sketch, {{row, row + patch.degree_u + 1}}, uv.x, 0, 0.5);
  }
  const Bezier along_v = section(patch, Direction::v, uv.x);
  trace(sketch, frame.view, section(patch, Direction::u, uv.y), {u_color}, 2.6, Layer::see_through);
  trace(sketch, frame.view, along_v, {v_color}, 2.6, Layer::see_through);
  sketch_ladder(sketch, along_v, uv.y, 0, 1);
  // Divided by the degree, a derivative is as long as the last rung of its ladder.
  const SurfaceJet jet = derivatives(patch, uv);
  const Vec3 du = jet.du / static_cast<double>(patch.degree_u);
  const Vec3 dv = jet.dv / static_cast<double>(patch.degree_v);
  sketch_vector(sketch, frame, jet.position, du, u_color, "du");
  sketch_vector(sketch, frame, jet.position, dv, v_color, "dv");
  sketch_vector(sketch, frame, jet.position, normal(patch, uv) * std::max(glm::length(du), glm::length(dv)),
                normal_color, "n");
}

// Which of the plotted functions belongs to the selected point, if any does.
std::optional<int> selected_function(const Form& shape, Index object, int segment, std::span<const PointRef> selected) {
  const auto found = std::lower_bound(selected.begin(), selected.end(), PointRef{object, 0});
  if (found == selected.end() || found->object != object) return std::nullopt;
  const auto point = static_cast<int>(found->point);
  using Function = std::optional<int>;
  const auto in_row = static_cast<int>(point % shape.row_length());
  const auto in_segment = [&](const Spline& spline) {
    return spline.basis == Basis::bezier ? Function(point - segment * segment_degree(spline)) : std::nullopt;
  };
  return shape.visit([&](const Net&) { return Function(in_row); }, in_segment,
                     [&](const Revolution& r) { return in_segment(r.profile); },
                     [&](const Nurbs&) { return Function(in_row); });
}

}  // namespace

void sketch_construction(Sketch& sketch, const Frame& frame, const Construction& construction,
                         std::span<const PointRef> selected) {
  const Model& model = *frame.model;
  const Form& shape = model.object(construction.object).shape;
  const std::vector<Bezier> curves = model.curves_along_u(construction.object, construction.at.y);
  const auto [segment, t] = locate(construction.at.x, static_cast<int>(curves.size()));
  const auto [patch, uv] = model.locate(construction.object, construction.at);
  std::string label = fmt::format("t = {:.2f}", construction.at.x);
  if (!shape.is_curve()) {
    label = fmt::format("({:.2f}, {:.2f})", construction.at.x, construction.at.y);
    if (construction.ladder) sketch_patch_steps(sketch, frame, patch, uv);
  } else if (construction.ladder) {
    sketch_ladder(sketch, curves[segment], t, 0, 1);
  }
  if (construction.hull) sketch_hull(sketch, frame, patch);
  if (construction.flatten_tolerance > 0) sketch_flattening(sketch, curves, construction.flatten_tolerance);
  sketch.dot(evaluate(patch, uv), {{255, 84, 104}}, 11, Layer::on_top);
  sketch.labels.push_back({evaluate(patch, uv), label, {text_color}});

  if (construction.basis) {
    const std::optional<int> highlighted = selected_function(shape, construction.object, segment, selected);
    if (const auto* nurbs = shape.as<Nurbs>()) {
      plot_bspline_basis(sketch, frame, 0, nurbs->knots[0], construction.at.x, highlighted);
    } else {
      plot_basis(sketch, frame, 0, curves[segment], t, highlighted);
    }
  }
  if (construction.hodograph) plot_hodograph(sketch, frame, construction.basis ? 1 : 0, curves[segment], t);
}

}  // namespace patchlab
