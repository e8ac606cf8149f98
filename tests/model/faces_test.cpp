#include "patchlab/io/read.h"
#include "patchlab/model/analysis/continuity.h"
#include "patchlab/model/analysis/measures.h"
#include "patchlab/model/analysis/part_seams.h"
#include "patchlab/model/analysis/raycast.h"
#include "patchlab/model/handles.h"
#include "support/shapes.h"
#include "support/system.h"

namespace patchlab {
namespace {

using testing::ElementsAre;

TEST(Faces, MeasureAsTheirClosedForms) {
  const Measures can = measure(Model(read_scene(hard_input("trimmed-can.obj")).scene));
  EXPECT_NEAR(can.area, 6 * pi, 1e-7);
  EXPECT_NEAR(can.volume.value_or(0), 2 * pi, 1e-7);
  EXPECT_TRUE(near(can.centroid.value_or(Vec3(9)), {0, 0, 1}, 1e-7));
  const Measures flange = measure(sample("flange"));
  EXPECT_NEAR(flange.area, flange_area(), 1e-3);
  EXPECT_NEAR(flange.volume.value_or(0), flange_volume(), 1e-3);
  EXPECT_TRUE(flange.converged());
  // The neck's surface goes up to 43, and the mitre's plane further out.
  EXPECT_TRUE(near(surface_bounds(sample("flange")).max, {40, 40, 40}, 1e-5));
}

TEST(Faces, SeamsAreClassedAcrossTrimmedEdges) {
  // Seventeen creases, the fillet's two tangent edges, and the ten faces that close on themselves.
  EXPECT_THAT(report_seams(sample("flange"), {}).counts, ElementsAre(0, 17, 2, 10));
}

TEST(Faces, RaysPassThroughHoles) {
  const Model flange = sample("flange");
  EXPECT_FALSE(cast_ray(flange, {{0, 30 + 3.999, 99}, {0, 0, -1}}));
  EXPECT_FALSE(cast_ray(flange, {{35, 35, 99}, {0, 0, -1}}));
  EXPECT_TRUE(near(cast_ray(flange, {{0, 30 + 4.001, 99}, {0, 0, -1}}).value().position, {0, 34.001, 6}, 1e-7));
  // Over the low side of the mitre, onto its slope.
  EXPECT_TRUE(near(cast_ray(flange, {{0, -99, 38}, {0, 1, 0}}).value().position, {0, 12, 38}, 1e-7));
}

TEST(Sewing, JoinsFacesAsFarApartAsTheirFileAllowsAndMeasuresTheGap) {
  const Model can = leaky_can(0.01);
  const SeamReport report = report_seams(can, {});
  EXPECT_EQ(report.counts[0], 0);
  EXPECT_NEAR(list_seams(can.placed_parts(), PartSeams(can, {}), SeamOrder::gap)[0].quality.gap, 0.01, 1e-5);
  EXPECT_GT(report_seams(can, {.gap = 0.005}).counts[0], 0);

  InternalScene strict = can.content();
  for (Item& item : strict.objects) item.shape.as<Nurbs>()->trim.tolerance = 0;
  EXPECT_FALSE(measure(Model(strict)).volume);
}

TEST(Sewing, FindsPartsOfEdgesInLoopsThatAreOneCurve) {
  const Rect all{Vec2(-1), Vec2(5)};
  const Model bricks = model_of({flat_face(all, 2, {polygon_loop({{0, 0}, {4, 0}, {4, 1}, {0, 1}})}),
                                 flat_face(all, 3, {polygon_loop({{1, 1}, {3, 1}, {2, 3}})})});
  const std::vector<Seam> seams = find_seams(bricks, bricks.weld_tolerance());
  ASSERT_EQ(std::count_if(seams.begin(), seams.end(), [](const Seam& s) { return !s.is_open(); }), 1);
  EXPECT_EQ(seams.size(), 1 + 5 + 2);
  const Seam& shared = *std::find_if(seams.begin(), seams.end(), [](const Seam& s) { return !s.is_open(); });
  EXPECT_TRUE(shared.winding_agrees());
  EXPECT_TRUE(near(point_on(bricks, shared.a, 0).position, {3, 1, 0}, 1e-7));
  EXPECT_TRUE(near(point_on(bricks, shared.b, 1).position, {1, 1, 0}, 1e-7));
}

TEST(Sewing, JoinsANumberedEdgeNextToOneThatTheFileLeftOutOrThatOvershoots) {
  const auto straight = [](const Vec2& from, const Vec2& to, std::uint32_t edge) {
    return TrimCurve{{{{from, 1}, {to, 1}}}, edge};
  };
  for (const double end : {1.0, 1.5}) {
    Nurbs above = flat_face({Vec2(-2), Vec2(2)}, 1, {{straight({0, 1}, {0, 0}, 0), straight({0, 0}, {1, 0}, 5)}});
    above.trim.tolerance = 1e-6;
    const Model model = model_of(
        {above, flat_face({Vec2(-2), Vec2(2)}, 1, {{straight({0, -1}, {end, 0}, 0), straight({end, 0}, {0, 0}, 5)}})});
    EXPECT_EQ(report_seams(model, {}).counts[3], 1) << end;
  }
}

TEST(Sewing, LeavesAFreeBorderOfManyShortEdgesOpen) {
  TrimLoop hole;
  constexpr int count = 500;
  const auto corner = [](int k) {
    return Vec3(0.02 * std::cos(2 * pi * k / count), 0.02 * std::sin(2 * pi * k / count), 1);
  };
  for (int k = 0; k < count; ++k) hole.push_back({{{corner(k), corner(k + 1)}}});
  const Rect square{Vec2(-1), Vec2(1)};
  EXPECT_EQ(report_seams(model_of({flat_face(square, 1, {rectangle_loop(square), hole})}), {}).counts[0], 4 + count);
}

TEST(Sewing, KeepsSolidsApartThatTouch) {
  InternalScene pair = sample("flange").content();
  for (Item item : std::vector(pair.objects)) {
    for (ControlPoint& p : item.shape.points()) p.position *= Vec3(1, -1, -1);
    pair.objects.push_back(std::move(item));
  }
  EXPECT_NEAR(measure(Model(pair)).volume.value_or(0), 2 * flange_volume(), 1e-2);
}

TEST(Sewing, FollowsAnEditAndItsUndoing) {
  Model can = leaky_can(0);
  const std::uint64_t generation = can.generation();
  std::vector<std::pair<Index, Item>> lid{{1, can.object(1)}};
  for (ControlPoint& p : lid[0].second.shape.points()) p.position = 2.0 * p.position;
  can.exchange(lid);
  EXPECT_NEAR(measure(can).area, 9 * pi, 1e-7);  // the trim has grown with the net
  EXPECT_FALSE(measure(can).volume);
  can.exchange(lid);
  EXPECT_NEAR(measure(can).volume.value_or(0), 2 * pi, 1e-7);
  EXPECT_EQ(can.generation(), generation);
}

// What each coedge is sewn to, with the size of the corner at each end, in a form that numbering does not change.
std::vector<std::tuple<Index, Index, bool, long, long>> sewn_as(const Sewing& sewing) {
  std::vector<std::tuple<Index, Index, bool, long, long>> all;
  std::map<Index, long> ends_at;
  for (const Edge& s : sewing.edges()) {
    for (const Index corner : s.corners) ++ends_at[corner];
  }
  for (Index coedge = 0; coedge < sewing.coedges().size(); ++coedge) {
    for (const Stretch& stretch : sewing.stretches(coedge)) {
      const Edge& s = sewing.edges().at(stretch.edge);
      EXPECT_EQ(s.coedges[stretch.own], coedge);
      const int low = stretch.rises(s) ? 0 : 1;
      all.emplace_back(coedge, s.coedges[1 - stretch.own], s.collapsed, ends_at[s.corners[low]],
                       ends_at[s.corners[1 - low]]);
    }
  }
  return all;
}

TEST(Sewing, AfterAnyEditsIsAsAFreshOneIs) {
  Model model = sample("flange");
  Random random(3);
  std::vector<std::vector<std::pair<Index, Item>>> done;
  for (int step = 0; step < 30; ++step) {
    if (done.size() > 3 || (!done.empty() && random.integer(0, 2) == 0)) {
      model.exchange(done.back());
      done.pop_back();
    } else {
      const auto face = static_cast<Index>(random.integer(0, static_cast<int>(model.object_count()) - 1));
      done.push_back({{face, model.object(face)}});
      const Vec3 shift = 0.3 * random.point(1) + Vec3(0.7, 0.9, 1.1);
      for (ControlPoint& p : done.back()[0].second.shape.points()) p.position += shift;
      model.exchange(done.back());
    }
    ASSERT_EQ(sewn_as(model.sewing()), sewn_as(Sewing(model))) << "step " << step;
  }
}

TEST(Faces, ShowANetOnlyWhenSelected) {
  EXPECT_THAT(shown_nets(sample("flange"), {}), ElementsAre());
  EXPECT_THAT(shown_nets(sample("flange"), std::array{Index{4}}), ElementsAre(4));
}

}  // namespace
}  // namespace patchlab
