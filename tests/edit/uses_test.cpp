// Editing parts and their uses.
#include "patchlab/scene/uses.h"

#include "patchlab/edit/interaction/picking.h"
#include "patchlab/edit/operations/group_ops.h"
#include "patchlab/edit/operations/object_ops.h"
#include "patchlab/edit/operations/use_ops.h"
#include "patchlab/model/analysis/measures.h"
#include "support.h"

namespace patchlab {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;

// Four uses of the unit cube: its volume counts 1 + 1 + 1 + 8 times.
class Cubes : public testing::Test {
 protected:
  double volume() const { return measure(editor.whole()).solid_volume; }

  void transform(const Mat4& matrix) {
    editor.apply(
        "Move", [&](const Model& model) { return transform_selection(model, editor.selection, matrix, editor.rules); });
  }

  // Welded, the sides follow it.
  void raise_top_of(Index use) {
    editor.selection.select_subset({.objects = {1}, .within = use});
    transform(translation({0, 0, 1}));
  }

  void undo_everything() {
    while (!editor.document().undo_label().empty()) editor.undo();
    EXPECT_EQ(editor.whole().content(), start);
  }

  InternalScene start = uses_of(model_of(box_patches({Vec3(0), Vec3(1)})).content(), "cube", four_placements(2));
  Editor editor = editing(Model(start));
};

TEST_F(Cubes, EditingAPartChangesAllItsUsesAndSaysSo) {
  raise_top_of(2);
  EXPECT_NEAR(volume(), 2 * 11, 1e-9);
  EXPECT_THAT(editor.take_note(), HasSubstr("all 4 uses of the part cube"));
  EXPECT_NEAR(editor.whole().use_tree().box(0).max.z, 2, 1e-12);
  undo_everything();
  editor.redo();
  EXPECT_NEAR(volume(), 2 * 11, 1e-9);
}

TEST_F(Cubes, MakeUniqueSeparatesOneUse) {
  editor.apply("Make unique", [](const Model& model) { return make_unique(model, std::vector<Index>{3}); });
  raise_top_of(3);
  EXPECT_NEAR(volume(), 3 + 2 * 8, 1e-9);
  EXPECT_EQ(editor.take_note(), "");
  EXPECT_EQ(use_name(editor.whole().content(), 3), "cube 2");
  EXPECT_THAT(refusal([&] { make_unique(editor.whole(), std::vector<Index>{3}); }), HasSubstr("no other use"));
  // The last of them keeps the part.
  EXPECT_EQ(make_unique(editor.whole(), std::vector<Index>{0, 1, 2}).copied_parts.size(), 2);
  undo_everything();
}

TEST_F(Cubes, MovingHidingOrColouringAUseDerivesAndCopiesNothing) {
  const Model before = editor.whole();
  editor.selection.select_subset({.uses = {1}});
  transform(translation({0, 0, 5}) * scaling(Vec3(0), Vec3(3)));
  editor.apply("Hide", [](const Model& model) { return set_hidden(model, {.uses = {0}}, true); });
  editor.apply("Colour", [](const Model& model) { return set_color(model, {.uses = {2}}, Color{1, 2, 3}); });
  EXPECT_NEAR(volume(), 2 + 27 + 8, 1e-9);
  EXPECT_EQ(&editor.whole().part(0).adjacency(), &before.part(0).adjacency());
  EXPECT_EQ(&editor.whole().part(0).content(), &before.part(0).content());
  EXPECT_EQ(editor.whole().part(0).revision(), before.part(0).revision());
  EXPECT_EQ(editor.document().history_points(), 0);
  EXPECT_THAT(refusal([&] { transform(scaling(Vec3(0), {2, 1, 1})); }), HasSubstr("scaled evenly"));
  EXPECT_THAT(refusal([&] { transform(scaling(Vec3(0), Vec3(0))); }), HasSubstr("scale is past the limit"));
  editor.apply("Colour", [](const Model& model) { return set_color(model, {.objects = {1}, .within = 2}, Color{}); });
  EXPECT_THAT(editor.take_note(), HasSubstr("a colour of its own"));
  undo_everything();
}

TEST_F(Cubes, AUsesOpacityOverridesItsFacesUntilItsDefaultLookIsRestored) {
  const auto tops = [&] {
    const InternalScene shown = flattened(editor.whole().content());
    return std::array{shown.objects[1].opacity, shown.objects[6 + 1].opacity, shown.objects[6 + 2].opacity};
  };
  editor.apply("Opacity", [](const Model& model) { return set_opacity(model, {.objects = {1}, .within = 0}, 0.5); });
  EXPECT_THAT(tops(), ElementsAre(0.5, 0.5, 1));
  editor.apply("Opacity", [](const Model& model) { return set_opacity(model, {.uses = {1}}, 0.2); });
  EXPECT_THAT(tops(), ElementsAre(0.5, 0.2, 0.2));
  editor.apply("Colour", [](const Model& model) { return set_default_look(model, {.uses = {1}}); });
  EXPECT_THAT(tops(), ElementsAre(0.5, 0.5, 1));
  undo_everything();
}

TEST_F(Cubes, ATurnThatIsTypedWithTenDigitsLeavesAUseUnskewed) {
  Mat4 typed = rotation(Vec3(0), {0, 0, 1}, pi / 6);
  typed[0][0] = typed[1][1] = 0.8660254038;
  editor.apply("Matrix", [&](const Model& model) { return apply_matrix(model, {}, typed, std::vector<Index>{0}); });
  EXPECT_TRUE(is_similarity(editor.whole().uses()[0].placement, 1e-14));
  EXPECT_TRUE(near(moved(Vec3(1, 0, 0), editor.whole().uses()[0].placement), {std::sqrt(3) / 2, 0.5, 0}, 1e-10));
  undo_everything();
}

TEST_F(Cubes, DuplicatingAndMirroringMakeUsesAndDeletingTakesThem) {
  editor.apply("Group", [](const Model& model) { return group_objects(model, {}, std::vector<Index>{0, 3}); });
  editor.apply("Mirror", [](const Model& model) { return mirror(model, {}, 0, std::vector<Index>{0, 3}); });
  EXPECT_THAT(editor.selection.uses(), ElementsAre(4, 5));
  EXPECT_EQ(editor.whole().uses()[5].group, 1);
  editor.apply("Duplicate", [](const Model& model) { return duplicate(model, {}, std::vector<Index>{1}); });
  EXPECT_EQ(editor.whole().part_count(), 1);
  EXPECT_NEAR(volume(), 11 + 9 + 1, 1e-9);
  editor.selection.select_subset({.uses = {0, 3}});
  editor.apply("Delete", [&](const Model& model) { return delete_selection(model, editor.selection); });
  EXPECT_NEAR(volume(), 12, 1e-9);
  EXPECT_TRUE(editor.selection.empty());
  editor.undo();
  EXPECT_THAT(editor.selection.uses(), ElementsAre(0, 3));
  undo_everything();
}

TEST_F(Cubes, DeletingTheLastFacesOfAPartTakesItsUses) {
  editor.apply("Make unique", [](const Model& model) { return make_unique(model, std::vector<Index>{0}); });
  editor.selection.select_subset({.objects = {0, 1, 2, 3, 4, 5}, .within = 3});
  editor.apply("Delete", [&](const Model& model) { return delete_selection(model, editor.selection); });
  EXPECT_THAT(editor.take_note(), HasSubstr("all 3 uses"));
  EXPECT_EQ(editor.whole().uses().size(), 1);
  EXPECT_EQ(editor.selection, Selection{});
  EXPECT_NEAR(volume(), 1, 1e-9);
  editor.undo();
  EXPECT_EQ(editor.selection.within(), 3);
  undo_everything();
}

TEST_F(Cubes, IsolatingAFaceAndShowingAllReachIntoThePart) {
  editor.apply("Isolate", [](const Model& model) { return isolate(model, {.objects = {1}, .within = 3}); });
  EXPECT_NEAR(measure(editor.whole().only_visible()).area, 4, 1e-9);
  editor.apply("Show all", show_all);
  EXPECT_EQ(editor.whole().content(), start);
  EXPECT_EQ(with_their_groups(editor.whole(), {.objects = {1}, .within = 3}), Subset{.uses = {3}});
}

TEST_F(Cubes, ThePointerPicksAndTurnsAPointOfAMirroredUseAsItLooks) {
  const Mat4 placement = start.uses[2].placement;
  const View view({{0.5, 2.5, 9}, {0.5, 2.5, 0}}, 400, 400);
  const Picker picker(editor.whole(), view, std::nullopt, 2);
  const ObjectHit hit = picker.object({200, 200}, 5).value();
  EXPECT_EQ(std::pair(hit.use, hit.object), std::pair(2U, 1U));
  EXPECT_TRUE(near(hit.position, {0.5, 2.5, 1}, 1e-9));
  const PointRef corner = picker.point(std::vector<Index>{1}, view.project({1, 2, 1}), 3).value();
  EXPECT_EQ(point_at(editor.whole().part(0), corner).position, Vec3(1, 1, 1));

  // A quarter turn anticlockwise on screen.
  editor.selection.select_subset({.objects = {1}, .within = 2});
  editor.start_drag({Tool::rotate}, view, editor.selection_centre(), {300, 200});
  editor.continue_drag(view, {200, 100}, {});
  EXPECT_TRUE(near(moved(point_at(editor.model(), corner).position, placement), {1, 3, 1}, 1e-9));
}

TEST_F(Cubes, ADragWithinATurnedAndScaledUseGoesByTheScenesAxesAndLengths) {
  const View view({{5, 5, 30}, {5, 5, 0}}, 400, 400);
  const Mat4 placement = start.uses[3].placement;
  const auto corner = [&] { return moved(point_at(editor.model(), {1, 0}).position, placement); };
  editor.selection.select_subset({.objects = {1}, .within = 3});
  const Vec3 before = corner();
  const Vec3 centre = moved(Vec3(0.5, 0.5, 1), placement);
  const auto step_of = [&](const Grip& grip, double typed) {
    editor.cancel();
    editor.start_drag(grip, view, editor.selection_centre(), {300, 200});
    editor.drag()->typed_number = typed;
    editor.continue_drag(view, {300, 200}, {});
    return corner() - before;
  };
  const Vec3 z(0, 0, 1);
  const Vec3 arm = before - centre;
  EXPECT_TRUE(near(step_of({Tool::move, z}, 0.25), {0, 0, 0.25}, 1e-12));
  EXPECT_TRUE(near(step_of({Tool::rotate, z}, 90), Vec3(-arm.y, arm.x, arm.z) - arm, 1e-12));
  EXPECT_TRUE(near(step_of({Tool::scale, z}, 3), {0, 0, 2 * arm.z}, 1e-12));
  editor.cancel();
  EXPECT_TRUE(near(editor.selection_normal(), glm::normalize(centre - moved(Vec3(0.5), placement)), 1e-12));
  EXPECT_NEAR(glm::length(step_of({Tool::normal, editor.selection_normal()}, 0.25)), 0.25, 1e-12);
  step_of({Tool::move, z}, 0);
  EXPECT_EQ(editor.whole().content(), start);
}

}  // namespace

}  // namespace patchlab
