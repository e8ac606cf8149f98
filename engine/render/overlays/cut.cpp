// Where the section plane meets the true surface.
#include "patchlab/geometry/bounds.h"
#include "patchlab/render/overlays/parts.h"

namespace patchlab {
namespace {

class Cutter {
 public:
  Cutter(Sketch& sketch, const Frame& frame, const Plane& plane)
      : sketch_(sketch),
        model_(*frame.model),
        view_(frame.view),
        frustum_(view_, view_.screen()),
        plane_(plane),
        ink_{frame.theme.marker} {}

  // Halves the patch until the parts that the plane passes through are a few pixels wide.
  void cut(Index number, const Patch& patch, const Rect& rect, int depth) {
    const bool bounded = has_positive_weights(patch);
    if (bounded) {
      const auto is_above = [&](const Vec4& p) { return above(cartesian(p)); };
      const auto count = std::count_if(patch.points.begin(), patch.points.end(), is_above);
      if (count == 0 || count == std::ssize(patch.points) || frustum_.classify(patch.points) == Coverage::outside)
        return;
      const Coverage kept = model_.coverage(number, rect);
      if (kept == Coverage::outside) return;
      // A part that a trim runs through is drawn whole, so it must be no larger than the line's round end.
      if (depth >= 60 || size_on_screen(view_, hull_box(patch)) < (kept == Coverage::inside ? 6 : 1))
        return join_crossings(patch);
    }
    const Direction direction = bounded ? longer_direction(patch) : most_uneven_weights(patch);
    const auto [low, high] = split(patch, direction, 0.5);
    const auto [low_rect, high_rect] = split(rect, direction);
    cut(number, low, low_rect, depth + 1);
    cut(number, high, high_rect, depth + 1);
  }

 private:
  // A surface that lies in the plane is below it, whichever way its points were rounded.
  bool above(const Vec3& p) const { return plane_.height(p) > 1e-13 * max_norm(p); }

  void join_crossings(const Patch& patch) {
    std::vector<Vec3> crossings;
    for (const Side side : all_sides) {
      const Bezier edge = boundary(patch, side);
      const bool starts_above = above(evaluate(edge, 0));
      if (starts_above == above(evaluate(edge, 1))) continue;
      Vec2 bracket(0, 1);
      for (int i = 0; i < 10; ++i) {
        const double middle = (bracket.x + bracket.y) / 2;
        (above(evaluate(edge, middle)) == starts_above ? bracket.x : bracket.y) = middle;
      }
      crossings.push_back(evaluate(edge, (bracket.x + bracket.y) / 2));
    }
    for (std::size_t i = 1; i < crossings.size(); i += 2) {
      sketch_.line(crossings[i - 1], crossings[i], ink_, 2.6, Layer::on_surface);
    }
  }

  Sketch& sketch_;
  const Model& model_;
  const View& view_;
  Frustum frustum_;
  Plane plane_;
  Ink ink_;
};

}  // namespace

void sketch_cut(Sketch& sketch, const Frame& frame, const Plane& plane) {
  Cutter cutter(sketch, frame, plane);
  frame.model->tree().search(
      [&](const Box& box) {
        return std::abs(plane.height(box.centre())) <= 0.501 * glm::dot(box.size(), glm::abs(plane.normal));
      },
      [&](Index patch) {
        if (!frame.model->is_hidden(patch)) cutter.cut(patch, frame.model->patch(patch), {}, 0);
      });
}

}  // namespace patchlab
