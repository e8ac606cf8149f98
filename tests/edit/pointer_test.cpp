#include "patchlab/edit/interaction/gizmo.h"
#include "patchlab/edit/interaction/picking.h"
#include "patchlab/geometry/transform.h"
#include "support.h"

namespace patchlab {
namespace {

// From the front, at 100 pixels a unit, with the origin at (400, 300).
View drawing_board() { return {{{0, 0, 3}, {0, 0, 0}, {0, 1, 0}, 90, true}, 800, 600}; }

TEST(Picking, HitsTheTrueSurfaceAndSeesPastASection) {
  const Model sphere = sample("sphere");
  EXPECT_TRUE(near(Picker(sphere, drawing_board()).object({460, 300}, 5).value().position, Vec3(0.6, 0, 0.8), 1e-8));
  EXPECT_TRUE(near(Picker(sphere, drawing_board(), Plane{{0, 0, 1}, 0}).object({460, 300}, 5).value().position,
                   Vec3(0.6, 0, -0.8), 1e-8));
  EXPECT_FALSE(Picker(sphere, drawing_board()).object({510, 300}, 5));
}

TEST(Picking, FindsACurveAndItsParameter) {
  const Model circle(InternalScene{{new_arc({}, 360)}});
  EXPECT_NEAR(Picker(circle, drawing_board()).object({400, 197}, 5).value().at.x, 0.25, 1e-3);
  EXPECT_FALSE(Picker(circle, drawing_board()).object({400, 190}, 5));
}

TEST(Picking, AHiddenPointLosesToAVisibleOne) {
  InternalScene scene = flat_grid(1, 1).content();
  scene.objects.push_back({Spline{.points = {{{0, 0, -1}}, {{0.05, 0, 1}}}}});
  const Model model(scene);
  const std::vector<Index> nets{0, 1};
  EXPECT_EQ(Picker(model, drawing_board()).point(nets, {400, 300}, 8), (PointRef{1, 1}));
  EXPECT_EQ(Picker(model, drawing_board()).point(nets, {400, 300}, 3), (PointRef{1, 0}));
}

TEST(Picking, ABoxTakesPointsOrObjects) {
  const Model grid = flat_grid(2, 1);
  const Picker picker(grid, drawing_board());
  EXPECT_THAT(picker.points_in(std::vector<Index>{0, 1}, {{290, 390}, {410, 410}}),
              testing::ElementsAre(PointRef{0, 0}, PointRef{0, 1}, PointRef{1, 0}));
  EXPECT_THAT(picker.objects_in({{400, 0}, {800, 600}}), testing::UnorderedElementsAre(1, 3));
}

TEST(Selection, TogglesAndExtendsAlongRowsAndColumns) {
  const Model grid = flat_grid(2, 2);
  Selection selection;
  selection.select(PointRef{1, 4});
  selection.extend(grid, Direction::v);
  EXPECT_THAT(selection.points(), testing::ElementsAre(PointRef{1, 1}, PointRef{1, 4}, PointRef{1, 7}));
  selection.select(PointRef{1, 4}, Selection::Mode::toggle);
  selection.extend(grid, Direction::u);
  EXPECT_EQ(selection.points().size(), 6);
  EXPECT_EQ(selection.targets(), std::vector<Index>{1});
}

TEST(Selection, ALargeModelShowsOnlyItsNets) {
  EXPECT_EQ(shown_nets(flat_grid(3, 1), {}).size(), 9);
  EXPECT_THAT(shown_nets(flat_grid(30, 1), std::vector<Index>{7}), testing::ElementsAre(7));
}

TEST(Drag, FollowsLocksSnapsAndTakesTypedNumbers) {
  Drag drag({}, drawing_board(), {0, 0, 0.5}, {400, 300});
  drag.follow({523, 200}, false);
  EXPECT_TRUE(near(drag.offset(), Vec3(1.23, 1, 0)));
  drag.follow({623, 200}, true);
  EXPECT_TRUE(near(drag.offset(), Vec3(1.33, 1, 0)));
  drag.grid_step = 1;
  EXPECT_TRUE(near(drag.offset(), Vec3(1, 1, 0)));
  drag.lock(1, false);
  drag.snap_target = {4, 5, 6};
  EXPECT_TRUE(near(drag.offset(), Vec3(0, 5, 0)));
  drag.typed_number = -2.5;
  EXPECT_TRUE(near(drag.offset(), Vec3(0, -2.5, 0)));
}

TEST(Drag, RotatesAndScalesAboutThePivot) {
  const auto image = [](const Grip& grip, const Vec2& to) {
    Drag drag(grip, drawing_board(), {1, 0, 0}, {600, 300});
    drag.follow(to, false);
    return Vec3(drag.matrix() * Vec4(2, 1, 0, 1));
  };
  EXPECT_TRUE(near(image({Tool::rotate}, {500, 200}), Vec3(0, 1, 0)));
  EXPECT_TRUE(near(image({Tool::rotate, Vec3(0, 0, -1)}, {500, 200}), Vec3(0, 1, 0)));
  EXPECT_TRUE(near(image({Tool::scale}, {800, 300}), Vec3(4, 3, 0)));
  EXPECT_TRUE(near(image({Tool::scale, Vec3(1, 0, 0)}, {800, 300}), Vec3(4, 1, 0)));
}

TEST(Drag, InPerspectiveThePointStaysUnderThePointer) {
  const View view({{3, 4, 5}, {0, 0, 0}}, 800, 600);
  Drag drag({Tool::move, Vec3(0, 1, 0), true}, view, {1, 0, 0}, view.project({1, 0, 0}));
  drag.follow(view.project({-1, 0, 2}), false);
  EXPECT_TRUE(near(drag.offset(), Vec3(-2, 0, 2)));
}

TEST(Drag, SnapsToAnotherControlPoint) {
  Editor editor = editing(flat_grid(1, 1));
  editor.selection.select(PointRef{0, 0});
  editor.start_drag({}, drawing_board(), {-1, -1, 0}, {300, 400});
  editor.continue_drag(drawing_board(), {495, 394}, {.snap_radius = 12});
  EXPECT_EQ(point_at(editor.model(), {0, 0}).position, Vec3(1, -1, 0));
}

TEST(Gizmo, ItsArrowsArePickedAndOneSeenEndOnIsLeftOut) {
  const std::vector<GizmoHandle> handles = gizmo_handles(drawing_board(), Tool::move, Vec3(0), Vec3(0), 80);
  EXPECT_EQ(handles.size(), 3);  // x, y and the square between them
  EXPECT_EQ(pick_handle(handles, {402, 240}, 6)->grip, (Grip{Tool::move, Vec3(0, 1, 0)}));
  EXPECT_EQ(pick_handle(handles, {400, 300}, 6), nullptr);
}

TEST(Placement, DraggingAllOfALargeSceneChangesItOnlyAtTheEnd) {
  Editor editor;
  editor.open(Model(egg_crate(33)));
  editor.selection.select_objects(visible_objects(editor.model()));
  const Scene before = editor.model().scene();
  const View view = opening_view(editor.model());
  const auto drag_by = [&](Tool tool, const std::string& typed) {
    editor.start_drag({tool, Vec3(0, 0, 1)}, view, Vec3(0), Vec2(0));
    editor.drag()->typed_number = std::stod(typed);
    editor.continue_drag(view, Vec2(5), {});
  };
  const std::uint64_t revision = editor.model().revision();
  drag_by(Tool::move, "2");
  EXPECT_EQ(editor.placement(), translation({0, 0, 2}));
  editor.cancel();
  EXPECT_FALSE(editor.placement());
  EXPECT_EQ(editor.model().revision(), revision);

  drag_by(Tool::move, "2");
  editor.commit();
  EXPECT_FALSE(editor.placement());
  EXPECT_EQ(editor.document().undo_label(), "Move");
  EXPECT_EQ(editor.model().object(0).shape.points()[0].position, Vec3(0, 0, 2));
  editor.undo();
  EXPECT_TRUE(editor.model().scene() == before);

  drag_by(Tool::scale, "3");  // along one axis, which no camera can stand in for
  EXPECT_FALSE(editor.placement());
  EXPECT_FALSE(editor.model().scene() == before);
  editor.cancel();

  EXPECT_THROW(drag_by(Tool::move, "1e300"), Error);
  editor.commit();
  EXPECT_TRUE(editor.model().scene() == before);
}

}  // namespace
}  // namespace patchlab
