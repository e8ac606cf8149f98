#include "support/shapes.h"

namespace patchlab {
namespace {

// The cushion, with its first patch cut along u at these parameters.
Model cushion_cut_at(std::vector<double> cuts) {
  const std::vector<Net> nets = cushion(0.2);
  Scene scene = scene_of({nets.begin() + 1, nets.end()});
  cuts.insert(cuts.begin(), 0);
  cuts.push_back(1);
  for (std::size_t k = 1; k < cuts.size(); ++k)
    scene.objects.push_back({to_net(subpatch(to_patch(nets[0]), {{cuts[k - 1], 0}, {cuts[k], 1}}))});
  return Model(scene);
}

int open_edges(const Model& model) {
  int count = 0;
  for (Index edge = 0; edge < 4 * model.quilt().face_count(); ++edge) count += model.quilt().is_open(edge) ? 1 : 0;
  return count;
}

TEST(Quilt, AnEdgeThatMeetsItsTwoHalvesIsClosedWithoutACut) {
  const Model model = cushion_cut_at({0.5});
  EXPECT_EQ(open_edges(model), 0);
  EXPECT_EQ(model.quilt().face_count(), 7);
}

TEST(Quilt, AnyOtherJunctionIsCutRoundTheModel) {
  const Model model = cushion_cut_at({0.3});
  EXPECT_EQ(open_edges(model), 0);
  EXPECT_EQ(model.quilt().face_count(), 7 + 3);
}

TEST(Quilt, JunctionsAndCutsTogetherLeaveNoOpenEdge) {
  for (int seed = 0; seed < 200; ++seed) {
    Random random(seed);
    EXPECT_EQ(open_edges(Model(scrambled(subdivided(cushion(0.2), 8, random), random))), 0) << seed;
  }
}

TEST(Quilt, AJunctionOpensWithAnEditAndClosesWithItsUndoing) {
  Model model = cushion_cut_at({0.5});
  std::vector<std::pair<Index, Object>> change{{5, model.object(5)}};
  control_points(change[0].second.shape)[1].position += 0.1;
  model.exchange(change);
  EXPECT_EQ(open_edges(model), 3);
  const std::size_t logged = model.changed_faces().size();
  model.exchange(change);
  EXPECT_EQ(open_edges(model), 0);
  const Index borrower = Quilt::face_of(model.quilt().junction(Quilt::edge_id(5, Side::v0)).whole);
  EXPECT_THAT(std::span(model.changed_faces()).subspan(logged), testing::Contains(borrower));
}

}  // namespace
}  // namespace patchlab
