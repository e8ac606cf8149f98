// The edge tables here are filled by hand, with no geometry behind them.
#include "patchlab/tessellation/level_solver.h"

#include <set>

#include "support.h"

namespace patchlab {
namespace {

Piece piece_needing(Index subpatch, int nu, int nv) {
  return {.subpatch = subpatch, .step = {1 / static_cast<float>(nu), 1 / static_cast<float>(nv)}};
}

// Subpatch 0's side at u = 1 meets subpatch 1's at u = 0.
EdgeTable side_by_side(bool flipped) {
  EdgeTable edges(8);
  edges.join(PatchAdjacency::edge_id(1, Side::u0), PatchAdjacency::edge_id(0, Side::u1), flipped);
  return edges;
}

std::vector<Piece> solved(const EdgeTable& edges, std::vector<Piece> pieces) {
  Plan plan{std::move(pieces)};
  LevelSolver().solve(edges, spans_with(), plan);
  EXPECT_EQ(plan.limit, GapLimit::none);
  return plan.pieces;
}

// Where the subpatch's pieces put vertices on one of its sides, in millionths of it.
std::set<long> vertices_on(const std::vector<Piece>& pieces, Index subpatch, Side side, bool flipped = false) {
  std::set<long> places;
  for (const Piece& piece : pieces) {
    if (piece.subpatch != subpatch ||
        piece.corner[0] + (is_far(side) ? piece.length(0) : 0) != (is_far(side) ? fixed_one : 0))
      continue;
    const int level = piece.outer[index_of(side)];
    for (int k = 0; k <= level; ++k) {
      const double t = (piece.corner[1] + 1.0 * k * piece.length(1) / level) / fixed_one;
      places.insert(std::lround(1e6 * (flipped ? 1 - t : t) + 1e-3));
    }
  }
  return places;
}

TEST(LevelSolver, ASharedEdgeTakesTheFinerLevelAndAnOpenOneItsOwn) {
  const std::vector<Piece> pieces = solved(side_by_side(false), {piece_needing(0, 4, 3), piece_needing(1, 2, 6)});
  EXPECT_EQ(pieces[0].outer, (std::array<std::uint8_t, 4>{3, 4, 6, 4}));
  EXPECT_EQ(pieces[1].outer, (std::array<std::uint8_t, 4>{6, 2, 6, 2}));
  EXPECT_EQ(solved(EdgeTable(4), {piece_needing(0, 1, 1)})[0].triangles(), 2);
}

TEST(LevelSolver, AHeldPieceSetsTheLeastLevelAndIsNamedIfThatIsNotEnough) {
  const EdgeTable edges = side_by_side(false);
  const Piece held = solved(edges, {piece_needing(0, 4, 6)})[0];
  for (const int needed : {3, 9}) {
    Plan plan{{held, piece_needing(1, 2, needed)}};
    LevelSolver solver;
    ASSERT_TRUE(solver.solve(edges, spans_with(), plan, 1));
    EXPECT_EQ(plan.pieces[0], held);
    EXPECT_EQ(plan.pieces[1].outer[index_of(Side::u0)], std::max(needed, 6));
    EXPECT_EQ(solver.disturbed(), std::vector<Index>(needed > 6 ? 1 : 0, 0));
  }
}

TEST(LevelSolver, BothSidesGetTheSameVerticesHoweverTheyAreHalved) {
  Random random(1);
  for (int trial = 0; trial < 40; ++trial) {
    std::vector<Piece> pieces{piece_needing(0, 3, 1), piece_needing(1, 2, 1)};
    for (int cut = 0; cut < 8; ++cut) {
      const auto k = random.integer(0, static_cast<int>(pieces.size()) - 1);
      const int direction = random.integer(0, 3) > 0 ? 1 : 0;
      pieces.push_back(pieces[k].half(direction, 1));
      pieces[k] = pieces[k].half(direction, 0);
    }
    for (Piece& piece : pieces) piece.step[1] = 1 / static_cast<float>(random.integer(1, 32));
    const bool flipped = random.coin();
    pieces = solved(side_by_side(flipped), pieces);
    EXPECT_EQ(vertices_on(pieces, 0, Side::u1), vertices_on(pieces, 1, Side::u0, flipped)) << trial;
    for (const Piece& piece : pieces) {
      EXPECT_THAT(piece.outer, testing::Each(testing::Le(max_level)));
      EXPECT_GE(std::min({piece.outer[0], piece.outer[2], piece.inner[1]}), segments_for(piece.step[1]));
    }
  }
}

TEST(LevelSolver, TheWholeOfAJunctionHasTheVerticesOfBothHalves) {
  EdgeTable edges(12);
  edges.add_junction({PatchAdjacency::edge_id(0, Side::u1),
                      {PatchAdjacency::edge_id(1, Side::u0), PatchAdjacency::edge_id(2, Side::u0)},
                      {}});
  const std::vector<Piece> pieces =
      solved(edges, {piece_needing(0, 1, 3), piece_needing(1, 1, 5), piece_needing(2, 1, 1)});
  EXPECT_EQ((std::array{pieces[0].outer[2], pieces[1].outer[0], pieces[2].outer[0]}),
            (std::array<std::uint8_t, 3>{10, 5, 5}));
}

TEST(EdgeTable, PassesASeamOnWhenItsMasterLeaves) {
  EdgeTable edges(3);
  edges.join(1, 0, true);
  edges.join(2, 1, true);
  EXPECT_FALSE(edges[2].flipped);
  EXPECT_EQ(edges.detach(0), 1);
  EXPECT_TRUE(edges.is_open(0));
  EXPECT_THAT(edges.partners(1), testing::ElementsAre(2));
  EXPECT_TRUE(edges[2].master == 1 && edges[2].flipped && !edges[1].flipped);
}

}  // namespace
}  // namespace patchlab
