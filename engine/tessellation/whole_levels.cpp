#include "patchlab/tessellation/whole_levels.h"

#include "patchlab/tessellation/ring_fit.h"

namespace patchlab {
namespace {

class WholeSolver {
 public:
  WholeSolver(const EdgeTable& edges, const RingSpans& spans)
      : edges_(edges), spans_(spans), levels_(edges.size(), 0) {}

  bool takes(const Piece& piece) const {
    const auto is_in_junction = [&](Side side) { return edge(piece, index_of(side)).in_junction; };
    return piece.depth[0] + piece.depth[1] == 0 &&
           !(edges_.has_junctions() && std::ranges::any_of(all_sides, is_in_junction));
  }

  void ask(const Piece& piece) {
    const std::array<int, 4> least = least_levels(spans_, piece);
    for (int side = 0; side < 4; ++side) {
      std::uint8_t& level = levels_[edge(piece, side).master];
      level = std::max(level, static_cast<std::uint8_t>(least[side]));
    }
  }

  // Returns whether its levels have changed.
  bool fit(Piece& piece) {
    std::array<std::uint8_t, 4> outer{};
    std::array<std::uint8_t, 2> inner{1, 1};
    for (int side = 0; side < 4; ++side) outer[side] = levels_[edge(piece, side).master];
    for (int d = 0; d < 2 && !is_two_triangles(piece, outer[0] + outer[1] + outer[2] + outer[3]); ++d) {
      const int near = 1 - d;
      const int far = near + 2;
      const std::optional<int> level = inner_level(spans_, piece.step[d], outer[near], outer[far]);
      if (!level) {
        raise(PatchAdjacency::edge_id(piece.subpatch, all_sides[outer[near] <= outer[far] ? near : far]));
        return false;
      }
      inner[d] = static_cast<std::uint8_t>(*level);
    }
    const bool is_changed = outer != piece.outer || inner != piece.inner;
    piece.outer = outer;
    piece.inner = inner;
    return is_changed;
  }

  // The subpatches beside the seams that were raised since the last call.
  std::vector<Index> take_disturbed() { return std::exchange(disturbed_, {}); }

 private:
  const EdgeTable::Edge& edge(const Piece& piece, int side) const {
    return edges_[PatchAdjacency::edge_id(piece.subpatch, all_sides[side])];
  }

  void raise(Index id) {
    ++levels_[edges_[id].master];
    Index other = id;
    do {
      disturbed_.push_back(PatchAdjacency::subpatch_of(other));
    } while ((other = edges_[other].next) != id);
  }

  const EdgeTable& edges_;
  const RingSpans& spans_;
  std::vector<std::uint8_t> levels_;  // by master edge
  std::vector<Index> disturbed_;
};

}  // namespace

std::vector<Index> solve_whole_pieces(const EdgeTable& edges, const RingSpans& spans, Clusters& clusters,
                                      std::span<const Index> visible) {
  WholeSolver solver(edges, spans);
  std::vector<Index> left;
  for (const Index c : visible) {
    for (const Piece& piece : clusters[c].pieces)
      solver.takes(piece) ? solver.ask(piece) : left.push_back(piece.subpatch);
  }
  const auto fit = [&](Index c, std::span<Piece> pieces) {
    bool is_changed = false;
    for (Piece& piece : pieces) is_changed |= solver.takes(piece) && solver.fit(piece);
    if (is_changed) clusters.note_change(c);
  };
  for (const Index c : visible) fit(c, clusters[c].pieces);
  for (std::vector<Index> round; !(round = solver.take_disturbed()).empty();) {
    for (const Index subpatch : round) fit(clusters.cluster_of(subpatch), clusters.pieces_of(subpatch));
  }
  return left;
}

}  // namespace patchlab
