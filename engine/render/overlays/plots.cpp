// The basis functions and the hodograph, as small plots in the picture.
#include <fmt/format.h>

#include "patchlab/geometry/forms.h"
#include "patchlab/render/overlays/parts.h"

namespace patchlab {
namespace {

constexpr int plot_steps = 64;

// Maps a rectangle of values, with y up, into a titled box.
class Plot {
 public:
  static constexpr double aspect = 1.6;

  Plot(Sketch& sketch, const Frame& frame, int slot, const std::string& title, const Rect& values)
      : sketch_(sketch), values_(values) {
    const double scale = frame.line_scale;
    const double width = std::clamp(0.18 * frame.view.size.x, 110 * scale, 220 * scale);
    const Vec2 size = Vec2(width, width / aspect) + Vec2(24, 44) * scale;
    const Vec2 corner(10 * scale + slot * (size.x + 8 * scale), frame.view.size.y - size.y - 10 * scale);
    pixels_ = {corner + Vec2(12 * scale, size.y - 12 * scale), corner + Vec2(size.x - 12 * scale, 32 * scale)};
    sketch.screen_boxes.push_back({{corner, corner + size}, {shadow_color, 0.8}});
    sketch.screen_texts.push_back({corner + Vec2(12, 15) * scale, title, {text_color}});
  }

  void line(const Vec2& from, const Vec2& to, const Ink& ink, double width) {
    sketch_.screen_lines.push_back({pixels_.at(values_.local(from)), pixels_.at(values_.local(to)), ink, width});
  }
  void label_below(double x, const std::string& text, const Ink& ink) {
    const double share = values_.local({x, 0}).x;  // as the alignment too, which keeps it within the box
    sketch_.screen_texts.push_back({{pixels_.at({share, 0}).x, pixels_.min.y}, text, ink, share});
  }
  void dot(const Vec2& at, const Ink& ink, double diameter) { line(at, at, ink, diameter); }

 private:
  Sketch& sketch_;
  Rect values_;
  Rect pixels_;
};

}  // namespace

void plot_basis(Sketch& sketch, const Frame& frame, int slot, const Bezier& curve, double t,
                std::optional<int> highlighted) {
  std::vector<std::vector<double>> samples;
  Rect values;
  for (int k = 0; k <= plot_steps; ++k) {
    for (const double y : samples.emplace_back(rational_basis(curve.points, 1.0 * k / plot_steps))) {
      values = {{0, std::min(values.min.y, y)}, {1, std::max(values.max.y, y)}};
    }
  }
  const char* kind = is_polynomial(curve.points) ? "Bernstein" : "Rational";
  Plot plot(sketch, frame, slot, std::string(kind) + " basis", values);
  for (const double y : {0, 1}) plot.line({0, y}, {1, y}, {text_color, 0.3}, 1);
  plot.line({t, values.min.y}, {t, values.max.y}, {{255, 84, 104}}, 1.2);
  const std::vector<double> now = rational_basis(curve.points, t);
  for (int i = 0; i <= curve.degree(); ++i) {
    const Ink ink = highlighted == i ? Ink{selection_color} : Ink{net_color, 0.85};
    for (int k = 0; k < plot_steps; ++k) {
      plot.line({1.0 * k / plot_steps, samples[k][i]}, {(k + 1.0) / plot_steps, samples[k + 1][i]}, ink,
                highlighted == i ? 3 : 1.4);
    }
    plot.dot({t, now[i]}, ink, 6);
  }
}

void plot_bspline_basis(Sketch& sketch, const Frame& frame, int slot, const Knots& knots, double at,
                        std::optional<int> highlighted) {
  constexpr int most_spans = 10;      // around the current one; more would be a blur
  constexpr int steps = 16;           // for each span
  constexpr double knot_step = 0.09;  // between the dots of a repeated knot
  const std::vector<int> all = active_spans(knots);
  const auto count = static_cast<int>(all.size());
  const int current = locate(at, count).first;
  const auto spans = std::span(all).subspan(std::clamp(current - most_spans / 2, 0, std::max(count - most_spans, 0)),
                                            std::min(count, most_spans));
  const auto start_of = [&](int span) { return std::max(knots.knots[span], knots.from); };
  const auto end_of = [&](int span) { return std::min(knots.knots[span + 1], knots.to); };
  const Rect values{{start_of(spans.front()), -0.2}, {end_of(spans.back()), 1}};
  Plot plot(sketch, frame, slot, "B-spline basis and knots", values);
  for (const double y : {0, 1}) plot.line({values.min.x, y}, {values.max.x, y}, {text_color, 0.3}, 1);
  for (const double x : {values.min.x, values.max.x}) plot.label_below(x, fmt::format("{:.3g}", x), {text_color, 0.7});

  const auto ink_of = [&](int function) {
    return highlighted == function ? Ink{selection_color} : Ink{net_color, 0.85};
  };
  for (const int span : spans) {
    const auto place = [&](int k) { return std::lerp(start_of(span), end_of(span), static_cast<double>(k) / steps); };
    for (int k = 0; k < steps; ++k) {
      const std::vector<double> from = bspline_basis(knots, span, place(k));
      const std::vector<double> to = bspline_basis(knots, span, place(k + 1));
      for (int i = 0, function = span - knots.degree; i <= knots.degree; ++i, ++function)
        plot.line({place(k), from[i]}, {place(k + 1), to[i]}, ink_of(function), highlighted == function ? 3 : 1.4);
    }
  }
  int repeats = 0;
  for (std::size_t k = 0; k < knots.knots.size(); ++k) {
    const double knot = knots.knots[k];
    repeats = k > 0 && knot == knots.knots[k - 1] ? repeats + 1 : 0;
    if (knot >= values.min.x && knot <= values.max.x)
      plot.dot({knot, std::min(repeats * knot_step, 1.0)}, {knot_color}, 6);
  }
  const double now = knot_parameter(knots, at);
  plot.line({now, 0}, {now, 1}, {{255, 84, 104}}, 1.2);
  int function = all[current] - knots.degree;
  for (const double value : bspline_basis(knots, all[current], now)) plot.dot({now, value}, ink_of(function++), 6);
}

void plot_hodograph(Sketch& sketch, const Frame& frame, int slot, const Bezier& curve, double t) {
  // As the camera sees it, so that its arrow is parallel to the tangent on screen.
  const auto seen = [&](const Vec3& v) { return Vec2(frame.view.rotate(v)); };
  std::vector<Vec2> path;
  std::vector<Vec2> polygon;
  for (int k = 0; k <= plot_steps; ++k) path.push_back(seen(derivatives(curve, 1.0 * k / plot_steps).first));
  for (const Vec4& p : hodograph(curve).points) {
    if (is_polynomial(curve.points)) polygon.push_back(seen(Vec3(p)));
  }
  Box box{Vec3(0), Vec3(0)};
  for (const std::vector<Vec2>* points : {&path, &polygon}) {
    for (const Vec2& p : *points) box.add(Vec3(p, 0));
  }
  const Vec2 half = Vec2(Plot::aspect, 1) * std::max({box.size().x / Plot::aspect, box.size().y, 1e-60}) / 2.0;
  Plot plot(sketch, frame, slot, "Hodograph", {Vec2(box.centre()) - half, Vec2(box.centre()) + half});
  for (std::size_t i = 0; i < polygon.size(); ++i) {
    if (i > 0) plot.line(polygon[i - 1], polygon[i], {net_color, 0.7}, 1);
    plot.dot(polygon[i], {text_color}, 5);
  }
  for (std::size_t i = 1; i < path.size(); ++i) plot.line(path[i - 1], path[i], {default_curve_color}, 2);
  const Vec2 now = seen(derivatives(curve, t).first);
  plot.line(Vec2(0), now, {{255, 84, 104}}, 1.6);
  plot.dot(now, {{255, 84, 104}}, 8);
  plot.dot(Vec2(0), {text_color, 0.6}, 4);
}

}  // namespace patchlab
