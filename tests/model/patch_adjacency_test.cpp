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
  for (Index edge = 0; edge < 4 * model.adjacency().subpatch_count(); ++edge)
    count += model.adjacency().edges().is_open(edge) ? 1 : 0;
  return count;
}

TEST(PatchAdjacency, AnEdgeThatMeetsItsTwoHalvesIsClosedWithoutACut) {
  const Model model = cushion_cut_at({0.5});
  EXPECT_EQ(open_edges(model), 0);
  EXPECT_EQ(model.adjacency().subpatch_count(), 7);
}

TEST(PatchAdjacency, AnyOtherJunctionIsCutRoundTheModel) {
  const Model model = cushion_cut_at({0.3});
  EXPECT_EQ(open_edges(model), 0);
  EXPECT_EQ(model.adjacency().subpatch_count(), 7 + 3);
}

TEST(PatchAdjacency, JunctionsAndCutsTogetherLeaveNoOpenEdge) {
  for (int seed = 0; seed < 200; ++seed) {
    Random random(seed);
    EXPECT_EQ(open_edges(Model(scrambled(subdivided(cushion(0.2), 8, random), random))), 0) << seed;
  }
}

TEST(PatchAdjacency, AJunctionOpensWithAnEditAndClosesWithItsUndoing) {
  Model model = cushion_cut_at({0.5});
  std::vector<std::pair<Index, Item>> change{{5, model.object(5)}};
  change[0].second.shape.points()[1].position += 0.1;
  model.exchange(change);
  EXPECT_EQ(open_edges(model), 3);
  const std::size_t logged = model.changed_subpatches().size();
  model.exchange(change);
  EXPECT_EQ(open_edges(model), 0);
  const Index borrower =
      PatchAdjacency::subpatch_of(model.adjacency().edges().junction(PatchAdjacency::edge_id(5, Side::v0)).whole);
  EXPECT_THAT(std::span(model.changed_subpatches()).subspan(logged), testing::Contains(borrower));
}

// Stands on the line x = 1 between these values of y, where a unit square meets the two halves of its neighbour.
Net fin(double from, double to, double lift) {
  return {1, 1, {{{1, from, lift}}, {{1, to, lift}}, {{1, from, 1}}, {{1, to, 1}}}};
}

std::vector<Shape> junction_beside(const std::vector<Net>& fins) {
  const auto flat = [](double x) { return to_patch(height_net(1, {x, 0}, [](double, double) { return 0.0; })); };
  const auto [low, high] = split(flat(1), Direction::v, 0.5);
  std::vector<Shape> shapes{to_net(flat(0)), to_net(low), to_net(high)};
  shapes.insert(shapes.end(), fins.begin(), fins.end());
  return shapes;
}

int sheets_on(const PatchAdjacency& adjacency, Index edge) {
  return 1 + static_cast<int>(adjacency.edges().partners(edge).size());
}

TEST(PatchAdjacency, AThirdSheetMovedOntoAJunctionSharesOneSeamWithBothSides) {
  Model model(scene_of(junction_beside({fin(0, 0.5, 0.1)})));
  ASSERT_TRUE(model.adjacency().edges()[PatchAdjacency::edge_id(1, Side::u0)].in_junction);
  std::vector<std::pair<Index, Item>> change{{3, {fin(0, 0.5, 0)}}};
  model.exchange(change);
  EXPECT_EQ(sheets_on(model.adjacency(), PatchAdjacency::edge_id(3, Side::v0)), 3);
}

TEST(PatchAdjacency, NoEdgeIsInBothAJunctionAndASeamWhereSheetsCross) {
  for (int seed = 0; seed < 300; ++seed) {
    Random random(seed);
    std::vector<Shape> shapes = junction_beside(subdivided({fin(0, 1, 0)}, 4, random));
    std::shuffle(shapes.begin(), shapes.end(), std::mt19937(seed));
    const Model model(scene_of(shapes));
    for (Index edge = 0; edge < 4 * model.adjacency().subpatch_count(); ++edge)
      ASSERT_TRUE(!model.adjacency().edges()[edge].in_junction || sheets_on(model.adjacency(), edge) == 1) << seed;
  }
}

}  // namespace
}  // namespace patchlab
