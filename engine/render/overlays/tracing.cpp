// Finds what is worth drawing lines on, and turns curves into lines for one view.
#include "patchlab/geometry/bounds.h"
#include "patchlab/geometry/query/flatten.h"
#include "patchlab/render/overlays/parts.h"
#include "patchlab/tessellation/coedge_tracer.h"
#include "patchlab/tessellation/splitter.h"

namespace patchlab {
namespace {

// Vectors get enlarged.
double traced_pixels(const Frame& frame) { return frame.is_vector ? 0.02 : 0.25; }

void trace_part(Sketch& sketch, const Frame& frame, const Frustum& frustum, const Bezier& curve, Sketch::Line style,
                int depth) {
  const View& view = frame.view;
  bool flat = depth == 24;
  if (const double deviation = flatness(curve); deviation < infinity) {
    if (frustum.classify(curve.points) == Coverage::outside) return;
    double nearest = infinity;
    for (const Vec4& p : curve.points) nearest = std::min(nearest, view.depth(cartesian(p)));
    flat =
        flat || deviation * view.pixels_per_unit(std::max(nearest, 1e-3 * view.target_depth)) <= traced_pixels(frame);
  }
  if (flat) {
    style.from = cartesian(curve.points.front());
    style.to = cartesian(curve.points.back());
    return sketch.lines.push_back(style);
  }
  const auto [left, right] = split(curve, 0.5);
  trace_part(sketch, frame, frustum, left, style, depth + 1);
  trace_part(sketch, frame, frustum, right, style, depth + 1);
}

}  // namespace

double size_on_screen(const View& view, const Box& box) {
  const double nearest = depths_of(view, box).nearest;
  return view.orthographic || nearest > 0 ? box.diagonal() * view.pixels_per_unit(nearest) : infinity;
}

void trace(Sketch& sketch, const Frame& frame, const Bezier& curve, const Ink& ink, double width, Layer layer) {
  Bezier positive = curve;
  for (Vec4& p : positive.points) p *= glm::sign(curve.points[0].w);
  trace_part(sketch, frame, Frustum(frame.view, frame.view.screen()), positive, {{}, {}, ink, width, layer}, 0);
}

void trace(Sketch& sketch, const Frame& frame, const EdgeSpan& span, const Ink& ink, double width) {
  const Model& model = *frame.model;
  if (!span.is_on_coedge()) return trace(sketch, frame, curves_of(model, span)[0], ink, width, Layer::on_surface);
  CoedgeTracer(frame.view, traced_pixels(frame), Splitter::closest_depth(model, frame.view))
      .trace(model.sewing().coedges()[span.coedge], span.from, span.to, CoedgeTracer::Purpose::line,
             [&](const CoedgePoint& from, const CoedgePoint& to) {
               sketch.line(from.position, to.position, ink, width, Layer::on_surface);
             });
}

std::vector<Index> prominent_patches(const Frame& frame, double pixels) {
  const Frustum frustum(frame.view, frame.view.screen());
  std::vector<Index> patches;
  frame.model->tree().search(
      [&](const Box& box) {
        return size_on_screen(frame.view, box) >= pixels * frame.line_scale &&
               frustum.classify(box) != Coverage::outside;
      },
      [&](Index patch) {
        if (!frame.model->is_hidden(patch)) patches.push_back(patch);
      });
  return patches;
}

}  // namespace patchlab
