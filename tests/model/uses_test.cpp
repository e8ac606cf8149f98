// Parts, their uses, and solids that do not depend on what else is in the scene.
#include "patchlab/scene/uses.h"

#include "patchlab/geometry/transform.h"
#include "patchlab/model/analysis/measures.h"
#include "patchlab/model/analysis/part_seams.h"
#include "patchlab/model/analysis/raycast.h"
#include "patchlab/model/numbering.h"
#include "patchlab/scene/moving.h"
#include "support/shapes.h"

namespace patchlab {
namespace {

Model flanges() { return Model(uses_of(sample("flange").content(), "flange", four_placements(100))); }

// With these patches beside its own objects.
Model beside(InternalScene scene, const std::vector<Geometry>& more) {
  for (const Geometry& shape : more) scene.objects.push_back({shape});
  return Model(std::move(scene));
}

InternalScene flange_without_a_bolt_hole() {
  const Model flange = sample("flange");
  InternalScene scene = flange.content();
  Index smallest = 0;
  for (Index i = 0; i < flange.object_count(); ++i) {
    if (flange.object_hull(i).diagonal() < flange.object_hull(smallest).diagonal()) smallest = i;
  }
  scene.objects.erase(scene.objects.begin() + smallest);
  return scene;
}

TEST(Uses, MirroredAndScaledOnesMeasureAsTheirClosedForms) {
  const Model model = flanges();
  const Measures measures = measure(model);
  EXPECT_EQ(measures.solids, 4);
  EXPECT_NEAR(measures.area, (3 + 4) * flange_area(), 1e-7 * measures.area);
  EXPECT_NEAR(measures.volume.value(), (3 + 8) * flange_volume(), 1e-7 * measures.solid_volume);
  EXPECT_EQ(model.placed_patch_count(), 4 * model.part(0).patch_count());
  EXPECT_EQ(model.patch_count(), 0);
}

TEST(Uses, HaveTheCentroidAndBoundsOfBallsWhereTheyStand) {
  const Mat4 aside = translation({0, 0, 1});
  const Model balls(uses_of(moved(sample("sphere").content(), aside), "ball", four_placements(4)));
  Box bounds;
  Vec4 weighted(0);
  for (const Mat4& placement : four_placements(4)) {
    const Vec3 centre(placement * Vec4(0, 0, 1, 1));
    const double radius = glm::length(Vec3(placement[2]));
    bounds.add(Box{centre, centre}.grown(radius));
    weighted += std::pow(radius, 3) * Vec4(centre, 1);
  }
  EXPECT_TRUE(near(measure(balls).centroid.value(), cartesian(weighted), 1e-7));
  EXPECT_TRUE(near(surface_bounds(balls).min, bounds.min, 1e-6));
  EXPECT_TRUE(near(surface_bounds(balls).max, bounds.max, 1e-6));

  const Vec3 centre(four_placements(4)[3] * Vec4(0, 0, 1, 1));
  const SurfaceHit hit = cast_ray(balls, {centre + Vec3(0, 0, 9), {0, 0, -1}}).value();
  EXPECT_EQ(hit.use, 3);
  EXPECT_NEAR(hit.distance, 7, 1e-9);
  EXPECT_TRUE(near(hit.position, centre + Vec3(0, 0, 2), 1e-9));
}

TEST(Uses, ASubsetOrWhatIsVisibleIsMeasuredAloneAndDerivesNoWholePart) {
  InternalScene scene = flanges().content();
  scene.uses[0].hidden = scene.uses[3].hidden = true;
  const Model model(scene);
  EXPECT_NEAR(measure(model.only_visible()).volume.value(), 2 * flange_volume(), 1e-2);
  EXPECT_NEAR(measure(model.only({.uses = {3}})).volume.value(), 8 * flange_volume(), 1e-2);
  EXPECT_EQ(&topology_of(model.only_visible().part(0)), &topology_of(model.part(0)));

  // The underside is a disc with the bore and six bolt holes.
  const Measures underside = measure(model.only({.objects = {0}, .within = 3}));
  EXPECT_NEAR(underside.area, 4 * pi * (40 * 40 - 10 * 10 - 6 * 4 * 4), 1e-3);
  EXPECT_EQ(underside.volume, std::nullopt);
}

TEST(Uses, ACopyOfAModelSharesItsDataUntilOneIsEdited) {
  Model model = sample("teapot");
  const Model copy = model;
  EXPECT_EQ(&copy.content(), &model.content());
  EXPECT_EQ(&copy.adjacency(), &model.adjacency());
  const double area = measure(copy).area;
  const Vec3 before = copy.object(0).shape.points()[5].position;

  std::pair<Index, Item> edit(0, model.object(0));
  edit.second.shape.points()[5].position.z += 3;
  model.exchange({&edit, 1});
  EXPECT_EQ(copy.object(0).shape.points()[5].position, before);
  EXPECT_EQ(measure(copy).area, area);
  EXPECT_GT(measure(model).area, area + 0.1);
}

TEST(Uses, AreNumberedAsThePublicSceneListsTheirCopies) {
  InternalScene scene = flanges().content();
  scene.objects.push_back({Random(1).sheet(2, 2, false)});
  const Model model(scene);
  const Scene listed = to_public(scene);
  const Numbering numbering(model);
  ASSERT_EQ(numbering.scene_count(), listed.objects.size());
  EXPECT_EQ(public_counts(scene).objects, listed.objects.size());
  EXPECT_EQ(public_counts(scene).groups, listed.groups.size());
  const Vec2 uv(0.2, 0.7);
  for (const auto& [part, use, number] : model.placed_parts()) {
    for (Index p = 0; p < part.patch_count(); ++p) {
      const Numbering::Place place = numbering.in_scene(p, uv, number);
      const SurfacePoint point = evaluate_surface(listed.objects[place.object].shape, place.at);
      EXPECT_TRUE(near(point.position, moved(by_definition(part.patch(p), uv), use.placement), 1e-9));
      EXPECT_TRUE(near(point.normal, moved_direction(normal(part.patch(p), uv), use.placement), 1e-9));
      EXPECT_EQ(public_shape(scene, place.object), listed.objects[place.object].shape);
      EXPECT_EQ(numbering.in_model(place).use, number);
      EXPECT_TRUE(near(numbering.in_model(place).at, part.domain(p).at(uv), 1e-9));
    }
  }
}

TEST(Uses, SeamsAreCountedForEachAndKeptWhileThePartIsUnchanged) {
  Model model(uses_of(model_of(box_patches({Vec3(0), Vec3(1)})).content(), "cube", four_placements(2)));
  const PartSeams seams(model, {});
  EXPECT_EQ(seams.counts(), (std::array<std::size_t, 4>{0, 4 * 12, 0, 0}));
  std::pair<Index, Use> moved_use(1, model.uses()[0]);
  model.exchange_uses({&moved_use, 1});
  EXPECT_EQ(PartSeams(model, {}, &seams).of(model.part(0)), seams.of(model.part(0)));
}

TEST(Uses, TheSeamsOfASubsetAreThoseThatBorderOnWhatIsVisibleOfIt) {
  InternalScene scene = uses_of(model_of(box_patches({Vec3(0), Vec3(1)})).content(), "cube", four_placements(2));
  scene.objects.push_back({Net{1, 1, {{{-9, 0, 0}}, {{-5, 0, 0}}, {{-9, 5, 0}}, {{-5, 5, 0}}}}});
  scene.objects.push_back({moved(scene.objects[0].shape, translation({0, 0, 1})), "", {}, true});
  scene.uses[0].hidden = true;
  const Model model(scene);
  const PartSeams seams(model, {});
  const auto chosen = [&](const Subset& subset) { return seams_of(model, subset, seams, SeamOrder::continuity); };
  EXPECT_THAT(chosen({}).counts, testing::ElementsAre(4, 3 * 12, 0, 0));
  EXPECT_EQ(chosen({}).list.size(), 12 + 4);
  EXPECT_EQ(chosen({}).list[0].use, 1);
  EXPECT_THAT(chosen({.uses = {2, 3}}).counts, testing::ElementsAre(0, 2 * 12, 0, 0));
  EXPECT_THAT(chosen({.objects = {0}, .uses = {2}}).counts, testing::ElementsAre(4, 12, 0, 0));
  EXPECT_THAT(chosen({.objects = {1}, .within = 3}).counts, testing::ElementsAre(0, 4, 0, 0));
}

TEST(Uses, AGapThatIsSetHoldsForTheLargestInAnyOrder) {
  std::vector<Geometry> sides = box_patches({Vec3(0), Vec3(1)});
  sides[1] = moved(sides[1], translation({0, 0, 1e-3}));
  const Mat4 large = translation({5, 0, 0}) * scaling(Vec3(0), Vec3(100));
  for (const std::vector<Mat4>& placements : {std::vector{Mat4(1), large}, {large, Mat4(1)}}) {
    const Model model(uses_of(model_of(sides).content(), "cube", placements));
    EXPECT_EQ(measure(model, 0.01).solids, 0);
    EXPECT_EQ(PartSeams(model, {.gap = 0.01}).counts()[0], 2 * 8);
    EXPECT_EQ(measure(model, 0.2).solids, 2);
    for (const Index use : {0, 1}) EXPECT_EQ(measure(model.only({.uses = {use}}), 0.01).solids, 0);
  }
}

TEST(Solids, OneWithGapsKeepsItsVolumeBesideAFarCube) {
  const Model can = leaky_can(0.01);
  const Measures together = measure(beside(can.content(), box_patches({Vec3(2e5, 0, 0), Vec3(2e5 + 1, 1, 1)})));
  EXPECT_NEAR(together.volume.value(), measure(can).volume.value() + 1, 1e-9);
  EXPECT_NEAR(together.volume.value(), 2 * pi + 1, 0.05);
}

TEST(Solids, OneThatLacksAFaceStaysOpenBesideFarOrHugeThings) {
  const InternalScene open = flange_without_a_bolt_hole();
  InternalScene with_far_flange = open;
  append_scene(with_far_flange, moved(sample("flange").content(), translation({1.5e5, 0, 0})));
  const Model on_a_slab = beside(open, box_patches({Vec3(-1e5, -1e5, -1e3), Vec3(1e5, 1e5, 0)}));
  for (const Model& model : {Model(with_far_flange), on_a_slab}) {
    EXPECT_EQ(report_seams(model, {}).counts[0], 2);
    EXPECT_EQ(measure(model).volume, std::nullopt);
    EXPECT_EQ(measure(model).solids, 1);
  }
}

TEST(Solids, PatchesThatMissEachOtherStayOpenBesideAFarCube) {
  std::vector<Geometry> sides = box_patches({Vec3(0), Vec3(10)});
  sides[1] = moved(sides[1], translation({0, 0, 1e-3}));
  const Model alone = model_of(sides);
  const Model together = beside(alone.content(), box_patches({Vec3(2e5), Vec3(2e5 + 10)}));
  EXPECT_EQ(report_seams(alone, {}).counts[0], 8);
  EXPECT_EQ(report_seams(together, {}).counts[0], 8);
}

TEST(Solids, KeepTheirVolumesBesideASheet) {
  // The sheet starts on an edge of the box.
  const Net fin{1, 1, {{{0, 0, 0}}, {{2, 0, 0}}, {{0, -1, -1}}, {{2, -1, -1}}}};
  std::vector<Geometry> more = box_patches({Vec3(0), Vec3(2)});
  more.emplace_back(fin);
  const Measures measures = measure(beside(moved(sample("flange").content(), translation({0, 0, 50})), more));
  EXPECT_EQ(measures.volume, std::nullopt);
  EXPECT_EQ(measures.solids, 2);
  EXPECT_NEAR(measures.solid_volume, flange_volume() + 8, 1e-3);
}

TEST(Topology, ABoxInACavityOfABoxIsTwoSolidsOfThreeShells) {
  std::vector<Geometry> sides;
  for (const double reach : {1.0, 3.0, 2.0})
    std::ranges::copy(box_patches({Vec3(-reach), Vec3(reach)}), std::back_inserter(sides));
  const Model model = model_of(sides);
  const Topology& topology = topology_of(model);
  EXPECT_EQ(topology.vertices.size(), 3 * 8);
  EXPECT_EQ(topology.edges.size(), 3 * 12);
  EXPECT_EQ(topology.shells.size(), 3);
  ASSERT_EQ(topology.solids.size(), 2);
  EXPECT_THAT(topology.solids[0].cavities, testing::IsEmpty());
  EXPECT_THAT(topology.solids[1].cavities, testing::ElementsAre(2));
  EXPECT_NEAR(measure(model).volume.value(), 8 + 216 - 64, 1e-9);
  for (Index face = 0; face < model.object_count(); ++face) EXPECT_EQ(topology.coedges_of(face).size(), 4);
}

TEST(Topology, TheFlangeObeysEulersFormulaAndItsEdgesEndAtTheirVertices) {
  const Model flange = sample("flange");
  const Topology& topology = topology_of(flange);
  std::ptrdiff_t holes = 0;
  for (Index face = 0; face < flange.object_count(); ++face) holes += std::ssize(flange.layout(face)->loops) - 1;
  constexpr int genus = 7;  // the bore and six bolt holes
  EXPECT_EQ(std::ssize(topology.vertices) - std::ssize(topology.edges) + flange.object_count() - holes, 2 - 2 * genus);
  for (std::size_t edge = 0; edge < topology.edges.size(); ++edge) {
    for (const int end : {0, 1})
      EXPECT_TRUE(near(topology.vertices[topology.ends[edge][end]],
                       point_on(flange, topology.edges[edge].a, end).position, 1e-9));
  }
}

}  // namespace

}  // namespace patchlab
