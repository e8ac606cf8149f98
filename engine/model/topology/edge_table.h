// Which edges meet. It holds only their numbers, and knows neither where they lie nor how that was found out.
#pragma once

#include <unordered_map>

#include "patchlab/scene/scene.h"

namespace patchlab {

// Edges that meet are one curve at the same parameters, and form a seam. `PatchAdjacency` fills the table by position,
// with the four sides of each subpatch. A file's own topology can fill it with the same calls, for edges of any kind.
class EdgeTable {
 public:
  struct Edge {
    Index master = no_index;   // the edge whose curve the whole seam is drawn from; possibly this one
    Index next = no_index;     // the edges of a seam form a cycle
    bool flipped = false;      // runs against the master
    bool collapsed = false;    // is one point, and belongs to no seam
    bool in_junction = false;  // in a closed one, and then on no other seam
  };

  // A T-junction at the middle of an edge, as adaptive subdivision leaves them. It is drawn closed without a cut.
  struct Junction {
    Index whole;
    std::array<Index, 2> halves;  // in the whole's direction
    std::array<bool, 2> flipped;  // runs against the whole

    std::array<Index, 3> edges() const { return {whole, halves[0], halves[1]}; }
  };

  // Each edge starts open.
  explicit EdgeTable(std::size_t count = 0) { add_edges(count); }
  void add_edges(std::size_t count);

  std::size_t size() const { return edges_.size(); }
  const Edge& operator[](Index edge) const { return edges_[edge]; }
  bool is_open(Index edge) const {
    return !edges_[edge].collapsed && !edges_[edge].in_junction && edges_[edge].next == edge;
  }
  // The others on its seam.
  std::vector<Index> partners(Index edge) const;

  // `edge` must be open. `flipped` says that it runs against `other`.
  void join(Index edge, Index other, bool flipped);
  void collapse(Index edge) { edges_[edge].collapsed = true; }
  // Makes the edge open again. If it was the master of others, returns the one of them that now is.
  std::optional<Index> detach(Index edge);

  // A junction that an edit opens stays in the table, to close again.
  void add_junction(const Junction& junction);
  void set_closed(const Junction& junction, bool closed);
  void remove_junction(Junction junction);
  bool has_junctions() const { return !junctions_.empty(); }
  const Junction* find_junction(Index edge) const;                            // open or closed; null if there is none
  const Junction& junction(Index edge) const { return junctions_.at(edge); }  // if `in_junction`

 private:
  std::vector<Edge> edges_;
  std::unordered_map<Index, Junction> junctions_;  // by each of their edges
};

}  // namespace patchlab
