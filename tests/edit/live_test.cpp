#include "patchlab/edit/operations/curve_ops.h"
#include "patchlab/edit/operations/object_ops.h"
#include "patchlab/geometry/construct/conic.h"
#include "patchlab/geometry/construct/fit.h"
#include "patchlab/geometry/construct/path_frames.h"
#include "patchlab/geometry/transform.h"
#include "patchlab/io/read.h"
#include "patchlab/io/samples.h"
#include "patchlab/io/write.h"
#include "patchlab/io/write_internal.h"
#include "patchlab/model/analysis/duplicates.h"
#include "patchlab/model/topology/shell_integrals.h"
#include "solids.h"

namespace patchlab {
namespace {

Spline circle_at(const Vec3& centre, double radius, const Vec3& axis = {0, 0, 1}) {
  return chain_of(circular_arc(centre, axis, centre + radius * perpendicular(axis), 360), true);
}

Editor made_from(const std::vector<Geometry>& curves, const Recipe& recipe) {
  Editor editor = editing(model_of(curves));
  editor.apply("Make", [&](const Model& model) { return appending_live(model, {recipe}); });
  return editor;
}

Spline trefoil() {
  Spline knot{Basis::bspline, 0, true};
  for (int k = 0; k < 12; ++k) {
    const double t = 2 * pi * k / 12;
    knot.points.push_back({{std::sin(t) + 2 * std::sin(2 * t), std::cos(t) - 2 * std::cos(2 * t), -std::sin(3 * t)}});
  }
  return knot;
}

double length_by_chords(const Spline& spline) {
  constexpr int chords = 4000;
  double length = 0;
  for (const Bezier& segment : segments(spline)) {
    for (int k = 0; k < chords; ++k)
      length += glm::distance(evaluate(segment, 1.0 * k / chords), evaluate(segment, (k + 1.0) / chords));
  }
  return length;
}

TEST(Live, ACappedExtrusionIsACylinderAndStaysOneAsItsCurveChanges) {
  Editor editor = made_from({circle_at({1, 2, 3}, 2)}, {{0}, Extrusion{{1, 0, 5}}});
  EXPECT_TRUE(std::isnan(solid_volume(editor.model())));
  apply_to_all(editor, cap_openings);
  EXPECT_EQ(editor.model().object_count(), 4);
  EXPECT_TRUE(editor.model().object(3).shape.is_face());
  EXPECT_NEAR(solid_volume(editor.model()), 20 * pi, 1e-6);
  editor.selection.select(0);
  editor.apply("Scale", [&](const Model& m) {
    return transform_selection(m, editor.selection, scaling(Vec3(0), Vec3(0.5)), {});
  });
  EXPECT_NEAR(solid_volume(editor.model()), 5 * pi, 1e-6);
  nudge(editor, {0, 0}, {0, 0, 0.3});
  EXPECT_THAT(editor.take_note(), testing::HasSubstr("no longer flat"));
  editor.undo();
  editor.undo();
  EXPECT_NEAR(solid_volume(editor.model()), 20 * pi, 1e-6);
}

TEST(Live, ASweptTorusIsExact) {
  const Editor pipe = made_from({circle_at({1, 2, 3}, 3, {1, 2, 2})}, {{0}, Pipe{0.5}});
  EXPECT_NEAR(solid_volume(pipe.model()), 2 * pi * pi * 3 * 0.25, 1e-7);
  EXPECT_EQ(pipe.model().patch_count(), 16);
  Editor sweep = editing(model_of({circle_at(Vec3(0), 3), circle_at({9, 1, 0}, 0.5)}));
  apply_to_all(sweep, sweep_curves);
  EXPECT_NEAR(solid_volume(sweep.model()), 2 * pi * pi * 3 * 0.25, 1e-7);
  // A profile that is drawn across the path stays where it is: here half a unit outside.
  const Spline ring = chain_of(circular_arc(Vec3(0), {0, 0, 1}, {3, 0, 0}, 360), true);
  sweep = editing(model_of({ring, circle_at({3.5, 0, 0}, 0.5, {0, 1, 0})}));
  apply_to_all(sweep, sweep_curves);
  EXPECT_NEAR(solid_volume(sweep.model()), 2 * pi * pi * 3.5 * 0.25, 1e-7);
}

TEST(Live, APipeKeepsItsRadiusAndMitresItsCorners) {
  const Editor knot = made_from({trefoil()}, {{0}, Pipe{0.3}});
  EXPECT_NEAR(solid_volume(knot.model()), pi * 0.09 * length_by_chords(trefoil()), 1e-4);
  Random random(1);
  for (int k = 0; k < 100; ++k) {
    const auto [patch, uv] = knot.model().locate(1, random.uv());
    EXPECT_NEAR(distance_to_curve(evaluate(patch, uv), segments(trefoil())), 0.3, promised_fit * 6);
  }
  EXPECT_EQ(seam_counts(knot)[1], 0);
  const Editor bent = made_from({polyline({{0, 0, 0}, {2, 0, 0}, {2, 3, 0}, {2, 3, 4}})}, {{0}, Pipe{0.2}});
  EXPECT_NEAR(solid_volume(bent.model()), pi * 0.04 * 9, 1e-8);
  const Editor skew = made_from({polyline({{0, 0, 0}, {3, 0, 0}, {3, 4, 0}, {3, 4, 12}}, true)}, {{0}, Pipe{0.05}});
  EXPECT_NEAR(solid_volume(skew.model()), pi * 0.0025 * 32, 1e-5);
  EXPECT_TRUE(near(refused_at([] {
                     made_from({polyline({{0, 0, 0}, {2, 0, 0}, {1, 0, 0}})}, {{0}, Pipe{}});
                   }).value(),
                   {2, 0, 0}));
}

TEST(Live, FramesDoNotTurnAboutTheTangentAndCloseWithoutATwist) {
  const std::vector<Bezier> path = segments(trefoil());
  const auto turning = [&](const PathFrames& frames, std::size_t s, double t) {
    constexpr double h = 1e-4;
    return glm::dot(frames.at(s, t + h)[0] - frames.at(s, t - h)[0], frames.at(s, t)[1]) /
           glm::distance(evaluate(path[s], t + h), evaluate(path[s], t - h));
  };
  const PathFrames open(path, false, {0, 0, 1});
  const PathFrames loop(path, true, {0, 0, 1});
  EXPECT_GT(glm::distance(open.at(11, 1)[0], open.at(0, 0)[0]), 0.1);
  EXPECT_TRUE(near(loop.at(11, 1)[0], loop.at(0, 0)[0], 1e-9));
  for (std::size_t s = 0; s < path.size(); ++s) {
    EXPECT_NEAR(turning(open, s, 0.37), 0, 1e-5);
    EXPECT_NEAR(turning(loop, s, 0.37), turning(loop, 0, 0.8), 1e-5);
  }
  const Spline square = polyline({{-0.2, -0.1, 0}, {0.2, -0.1, 0}, {0.2, 0.1, 0}, {-0.2, 0.1, 0}}, true);
  EXPECT_NEAR(solid_volume(made_from({square, trefoil()}, {{0, 1}, Sweep{}}).model()),
              0.08 * length_by_chords(trefoil()), 1e-4);
}

TEST(Live, ALoftHoldsItsCurvesInTheirOrderWithoutATwist) {
  Spline turned = chain_of(circular_arc({0, 0, 3}, {0, 0, -1}, {-1, 0, 3}, 360), true);
  Editor frustum = editing(model_of({circle_at(Vec3(0), 2), turned}));
  apply_to_all(frustum, loft_curves);
  apply_to_all(frustum, cap_openings);
  EXPECT_NEAR(solid_volume(frustum.model()), pi * (4 + 2 + 1), 1e-6);

  const std::vector<Geometry> curves{
      through({{0, 0, 2}, {1, 1, 2}, {2, 1, 2}, {3, 0, 2}}), polyline({{3, 0, 0}, {1, 0.5, 0}, {0, 0, 0}}),
      chain_of({conic({0, 0, 7}, {1, 2, 7}, {3, 0, 7}, 2)}), polyline({{0, 0, 4}, {3, 0, 4}})};
  Editor editor = editing(model_of(curves));
  apply_to_all(editor, loft_curves);
  EXPECT_THAT(editor.model().object(4).recipe->from, testing::ElementsAre(1, 0, 3, 2));
  for (int c = 0; c < 4; ++c) {
    const std::vector<Bezier> curve = curves[editor.model().object(4).recipe->from[c]].segments();
    for (const double u : {0.0, 0.13, 0.5, 0.9}) {
      const auto [patch, uv] = editor.model().locate(4, {u, c / 3.0});
      EXPECT_LT(distance_to_curve(evaluate(patch, uv), curve), 1e-5);
      EXPECT_TRUE(u > 0 || evaluate(patch, uv).x == 3);
    }
  }
}

TEST(Live, FollowsEachStepOfADragAndSurvivesRenumbering) {
  Editor editor = made_from({polyline({{9, 9, 9}, {8, 8, 8}}), polyline({{0, 0, 0}, {2, 0, 0}})}, {{1}, Pipe{0.5}});
  const auto stretch = [&](Index curve, double to) {
    const PointMove move{{curve, 1}, {to, 0, 0}};
    editor.amend("Move", [&](const Model& model) { return move_points(model, {&move, 1}, {}); });
    EXPECT_NEAR(editor.model().object_hull(curve + 1).max.x, to, 1e-12);
  };
  stretch(1, 3);
  stretch(1, 4);
  editor.apply("Delete", [](const Model&) { return remove_objects(std::vector<Index>{0}); });
  stretch(0, 8);
  EXPECT_EQ(shown_nets(editor.model(), std::vector<Index>{1}), std::vector<Index>{0});
  editor.apply("Delete", [](const Model&) { return remove_objects(std::vector<Index>{0}); });
  EXPECT_EQ(editor.model().object(0).recipe, nullptr);
  EXPECT_NEAR(solid_volume(editor.model()), 2 * pi, 1e-8);
  for (int k = 0; k < 3; ++k) editor.undo();
  stretch(1, 5);
}

TEST(Live, MovesAndIsCopiedWithItsCurves) {
  const Spline lopsided = polyline({{0, 0, 0}, {0.3, 0, 0}, {0, 0.2, 0}}, true);
  Editor editor = made_from({lopsided, trefoil()}, {{0, 1}, Sweep{}});
  const Model before = editor.model();
  const auto expect_image = [&](Index object, const Mat4& matrix) {
    ASSERT_NE(editor.model().object(object).recipe, nullptr);
    const auto [patch, uv] = editor.model().locate(object, {0.2, 0});
    const auto [old_patch, old_uv] = before.locate(2, {0.2, 0});
    EXPECT_TRUE(near(evaluate(patch, uv), Vec3(matrix * Vec4(evaluate(old_patch, old_uv), 1)), 1e-9)) << object;
  };
  const Mat4 matrix = rotation({1, 2, 3}, {1, 1, 0}, 1) * scaling(Vec3(1), Vec3(2));
  editor.selection.select(2);
  editor.apply("Move", [&](const Model& model) { return transform_selection(model, editor.selection, matrix, {}); });
  expect_image(2, matrix);
  editor.undo();
  editor.apply("Mirror", [](const Model& model) { return mirror(model, std::vector<Index>{2}, 1); });
  EXPECT_THAT(editor.model().object(5).recipe->from, testing::ElementsAre(3, 4));
  expect_image(5, reflection(1));
}

TEST(Live, AProgramsChangeToTheSceneWinsAndKeepsTheSurface) {
  const Scene scene = to_public(load_sample("hull").scene);
  EXPECT_EQ(Model(scene).live_objects().size(), 3);
  Scene changed = scene;
  std::get<Spline>(changed.objects[1].shape).points[3].position.y -= 1;
  const Model reopened(parse_scene(scene_text(changed), "saved").scene);
  EXPECT_EQ(reopened.object(4).recipe, nullptr);
  EXPECT_EQ(reopened.object(4).shape, Model(scene).object(4).shape);
  changed.objects.erase(changed.objects.begin(), changed.objects.begin() + 4);
  EXPECT_NEAR(solid_volume(Model(changed)), solid_volume(Model(scene)), 1e-6);
}

TEST(Cap, StaysWhereItIsWhenItsSurfaceIsReversedWalledOrEditedAsAPlainOne) {
  const auto expect_saved_as_it_is = [](const Editor& editor) {
    EXPECT_EQ(from_public(parse_scene(scene_file_text(editor.model().content()), "saved").scene),
              editor.model().content());
  };
  Editor bowl = editing(model_of({Revolution{chain_of(circular_arc(Vec3(0), {0, 0, 1}, {0, -1, 0}, 90))}}));
  apply_to_all(bowl, cap_openings);
  bowl.apply("Flip", [](const Model& model) { return flip(model, std::vector<Index>{0}); });
  EXPECT_EQ(bowl.model().live_objects().size(), 1);
  EXPECT_NEAR(solid_volume(bowl.model()), 2 * pi / 3, 1e-6);
  const Geometry cap = bowl.model().object(1).shape;
  bowl.apply("Wall", [](const Model& model) { return toggle_wall(model, 0); });
  EXPECT_EQ(bowl.model().object(1).shape, cap);
  expect_saved_as_it_is(bowl);

  Editor hull = editing(sample("hull"));
  hull.apply("Plain", [](const Model& model) { return with_recipe(model, 4, std::nullopt); });
  nudge(hull, {4, 1}, {0, 0, 1});
  EXPECT_THAT(hull.model().live_objects(), testing::IsEmpty());
  expect_saved_as_it_is(hull);
}

TEST(Live, ASweepThatFoldsIsNamed) {
  const auto note = [](const Spline& path, double radius) {
    return made_from({path}, {{0}, Pipe{radius}}).take_note();
  };
  EXPECT_EQ(note(circle_at(Vec3(0), 1), 0.9), "");
  EXPECT_THAT(note(circle_at(Vec3(0), 1), 1.1), testing::HasSubstr("folds"));
  const Spline u = polyline({{0, 5, 0}, {0, 0, 0}, {1, 0, 0}, {1, 5, 0}});
  EXPECT_EQ(note(u, 0.45), "");
  EXPECT_THAT(note(u, 0.55), testing::HasSubstr("folds"));
}

TEST(Cap, ClosesRingsAndOpeningsInSeveralPlanesAndRefusesTheRest) {
  const std::vector<Net> outer = nets_of(Revolution{polyline({{2, 0, 0}, {2, 3, 0}})});
  std::vector<Geometry> tubes(outer.begin(), outer.end());
  tubes.emplace_back(Revolution{polyline({{1, 0, 0}, {1, 3, 0}})});
  Editor editor = editing(model_of(tubes));
  apply_to_all(editor, cap_openings);
  EXPECT_EQ(editor.model().object_count(), 7);
  EXPECT_NEAR(solid_volume(editor.model()), 9 * pi, 1e-6);
  EXPECT_THAT(refusal([&] { apply_to_all(editor, cap_openings); }), testing::HasSubstr("no opening"));

  editor = made_from({chain_of(circular_arc(Vec3(0), {0, 0, 1}, {-1, 0, 0}, 180))}, {{0}, Extrusion{{0, 0, 4}}});
  apply_to_all(editor, cap_openings);
  EXPECT_EQ(editor.model().live_objects().size(), 4);
  EXPECT_NEAR(solid_volume(editor.model()), 2 * pi, 1e-6);

  editor = editing(flat_grid(2, 3));
  EXPECT_THAT(refusal([&] { apply_to_all(editor, cap_openings); }), testing::HasSubstr("lie on the surface"));
  editor = editing(model_of(
      {flat_face({Vec2(-2), Vec2(2)}, 2, {rectangle_loop({Vec2(-1.5), Vec2(1.5)}), circle_loop(Vec2(0), 1)})}));
  apply_to_all(editor, cap_openings);
  EXPECT_NEAR(measure(editor.model()).area, 9, 1e-3);
  editor = made_from({trefoil()}, {{0}, Extrusion{{0, 0, 0.1}}});
  EXPECT_TRUE(refused_at([&] { apply_to_all(editor, cap_openings); }));
}

// Sections of three points at these widths, two units apart, whose left and right ends lie at these heights.
Editor hull_with_gunwales(double left, double right, const std::vector<double>& widths, bool is_vee) {
  std::vector<Geometry> sections;
  for (const double width : widths) {
    const double z = 2.0 * static_cast<double>(sections.size());
    const std::vector<Vec3> points{{-width, left, z}, {0, 0, z}, {width, right, z}};
    sections.emplace_back(is_vee ? polyline(points) : with_sharp(through(points), 1, true));
  }
  Editor editor = editing(model_of(sections));
  apply_to_all(editor, loft_curves);
  return editor;
}

TEST(Cap, ClosesTheEndsOfAHullWithUnevenGunwalesAndSaysWhyNotItsDeck) {
  for (const auto& [widths, ends] :
       {std::pair<std::vector<double>, Index>({1, 1.3, 0}, 1), {{1, 1.3, 0.5}, 2}, {{0.6, 1.3, 1.1, 0.3}, 2}}) {
    for (const double right : {1.02, 1.3}) {
      Editor editor = hull_with_gunwales(1, right, widths, widths.size() == 4);
      const Index before = editor.model().object_count();
      apply_to_all(editor, cap_openings);
      ASSERT_EQ(editor.model().object_count(), before + ends) << right;
      for (Index cap = before; cap < before + ends; ++cap) EXPECT_LT(editor.model().object_hull(cap).size().z, 1e-9);
      EXPECT_THAT(editor.take_note(), testing::HasSubstr("One opening is left, since it is not flat"));
      EXPECT_THAT(refusal([&] { apply_to_all(editor, cap_openings); }), testing::HasSubstr("not flat"));
    }
  }
  Editor canoe = hull_with_gunwales(1, 1.2, {0, 1, 0}, true);
  EXPECT_THAT(refusal([&] { apply_to_all(canoe, cap_openings); }), testing::HasSubstr("not flat"));
}

TEST(Cap, ClosesALevelHullATroughAndATubeThatEndsInAShallowGable) {
  Editor hull = hull_with_gunwales(1, 1, {2, 1}, true);
  apply_to_all(hull, cap_openings);
  EXPECT_NEAR(solid_volume(hull.model()), 3, 1e-7);
  Editor trough = hull_with_gunwales(1, 2, {1, 1}, true);
  apply_to_all(trough, cap_openings);
  EXPECT_NEAR(solid_volume(trough.model()), 3, 1e-7);

  // z = 2 - |y| / 5 over the unit disc, on which the mean of |y| is 4 / 3π.
  const Spline base = chain_of(circular_arc(Vec3(0), {0, 0, 1}, {1, 0, 0}, 360), true);
  Spline gable = base;
  for (ControlPoint& p : gable.points) p.position.z = 2 - std::abs(p.position.y) / 5;
  Editor tube = made_from({base, gable}, {{0, 1}, Loft{}});
  apply_to_all(tube, cap_openings);
  EXPECT_EQ(tube.model().object_count(), 6);
  EXPECT_NEAR(solid_volume(tube.model()), 2 * pi - 4.0 / 15, 1e-6);
}

TEST(Solids, HaveTheirVolumesAboutThePivotAndFaceOut) {
  const Placement placement{{{1, 2, 3}, {1, 0, 0}, {0, 0, 1}}, 2};
  const std::array volumes{64.0, 16 * pi, 16 * pi / 3, 32 * pi / 3, 2 * pi * pi * 1.5 * 0.25};
  for (std::size_t k = 0; k < volumes.size(); ++k) {
    const Model model(InternalScene{new_solid(placement, static_cast<Primitive>(k))});
    EXPECT_NEAR(solid_volume(model), volumes.at(k), 1e-6);
    EXPECT_TRUE(near(surface_bounds(model).centre(), {1, 2, 3}, 1e-6));
    double signed_volume = 0;
    for (Index p = 0; p < model.patch_count(); ++p) signed_volume += integrate(model, p, Vec3(0)).volume;
    EXPECT_NEAR(signed_volume, volumes.at(k), 1e-6);
  }
}

TEST(Duplicates, AreFoundHoweverTheirParametersRun) {
  EXPECT_THAT(duplicated_objects(sample("teapot")), testing::IsEmpty());
  EXPECT_THAT(duplicated_objects(sample("flange")), testing::IsEmpty());
  InternalScene scene = sample("teapot").content();
  scene.objects.push_back({transposed(*scene.objects[7].shape.as<Net>())});
  scene.objects.push_back({to_net(elevated(to_patch(*scene.objects[3].shape.as<Net>()), 5, 4))});
  scene.objects.emplace_back(scene.objects[9]).hidden = true;
  EXPECT_THAT(duplicated_objects(Model(scene)), testing::ElementsAre(std::pair(3, 33), std::pair(7, 32)));
}

}  // namespace
}  // namespace patchlab
