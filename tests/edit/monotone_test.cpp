#include "patchlab/edit/constraints/monotone.h"

#include "patchlab/edit/operations/curve_ops.h"
#include "patchlab/geometry/transform.h"
#include "patchlab/io/read.h"
#include "patchlab/io/write_internal.h"
#include "solids.h"

namespace patchlab {
namespace {

// The furthest that the profile leaves the box of a segment's two ends, in radius or in height.
double overshoot(const Geometry& shape) {
  const Axis axis = shape.as<Revolution>()->axis;
  const auto flat = [&](const Vec3& p) {
    const Vec3 up = glm::normalize(axis.direction);
    return Vec2(glm::length(glm::cross(p - axis.origin, up)), glm::dot(p - axis.origin, up));
  };
  double worst = 0;
  for (const Bezier& segment : segments(*shape.spline())) {
    const Vec2 from = flat(by_definition(segment, 0));
    const Vec2 to = flat(by_definition(segment, 1));
    for (int k = 1; k < 40; ++k) {
      const Vec2 p = flat(by_definition(segment, k / 40.0));
      worst = std::max(worst, glm::distance(p, glm::clamp(p, glm::min(from, to), glm::max(from, to))));
    }
  }
  return worst;
}

const Revolution stemmed{through({{40, 0, 0}, {5, 8, 0}, {5, 70, 0}, {35, 85, 0}, {42, 120, 0}, {36, 150, 0}})};

TEST(MonotoneProfile, KeepsAStemAsWideAsItWasClicked) {
  EXPECT_GT(overshoot(stemmed), 3);
  const Revolution limited = with_monotone_profile(stemmed);
  EXPECT_LT(overshoot(limited), 1e-12);
  EXPECT_NEAR(evaluate_curve(limited.profile, 0.3).position.x, 5, 1e-12);
  EXPECT_EQ(report_seams(model_of({limited}), {}).counts[1], 0);
}

TEST(MonotoneProfile, StaysSoThroughEditsAndASaveUntilATangentIsSetByHand) {
  Random random(5);
  Editor editor = editing(model_of({with_monotone_profile(stemmed)}));
  editor.selection.select(0);
  editor.apply("Turn", [&](const Model& model) {
    return transform_selection(model, editor.selection, rotation({1, 2, 3}, {1, 1, 1}, 0.7), {});
  });
  const auto shape = [&] { return editor.model().object(0).shape; };
  const auto change = [&](const std::function<void(Spline&)>& edit) {
    Spline profile = *shape().spline();
    edit(profile);
    editor.apply("Edit", [&](const Model& model) { return with_spline(model, 0, profile); });
  };
  for (int step = 0; step < 40; ++step) {
    const ProfilePlane plane = profile_plane(shape());
    const double side = glm::sign(plane.flat(shape().points()[0].position).x);
    const Vec3 place = plane.in_space({side * random.real(2, 50), random.real(0, 150)});
    const PointRef point = any_point(editor.model(), random);
    if (step % 4 < 2) nudge(editor, point, place - point_at(editor.model(), point).position);
    if (step % 4 == 2) change([&](Spline& s) { add_point(s, place, random.coin()); });
    if (step % 4 == 3) change([&](Spline& s) { remove_points(s, std::vector{point.point}); });
    if (step == 20) change([](Spline& s) { s = with_closed(s, true); });
    EXPECT_LT(overshoot(shape()), 1e-9) << step;
    editor = editing(Model(parse_scene(scene_file_text(editor.model().content()), "saved").scene));
  }
  change([](Spline& s) { s.tcb[1].continuity = -0.5; });
  nudge(editor, {0, 1}, {0, 0, 0.5});
  EXPECT_EQ(shape().spline()->tcb[1].continuity, -0.5);
}

TEST(MonotoneProfile, TakesAWall) {
  Revolution glass = with_monotone_profile(stemmed);
  glass.thickness = 1.5;
  const double area = measure(model_of({with_monotone_profile(stemmed)})).area;
  EXPECT_NEAR(solid_volume(model_of({glass})), 1.5 * area, 0.05 * 1.5 * area);
}

}  // namespace
}  // namespace patchlab
