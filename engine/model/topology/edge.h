// An edge: the stretch along which two coedges run together or, on an open border, one runs alone.
#pragma once

#include "patchlab/model/topology/coedge.h"

namespace patchlab {

// A stretch of one coedge, and the stretch of another that it meets. Arrays and vectors of two are by coedge.
struct Edge {
  std::array<Index, 2> coedges{no_index, no_index};  // a stretch that meets nothing has no second
  Vec2 from{0};
  Vec2 to{0};      // on the first coedge it is the greater; on the second too only if the faces' windings disagree
  double gap = 0;  // the widest that was sampled
  std::array<Index, 2> corners{no_index, no_index};  // at `from` and at `to`
  bool collapsed = false;                            // meets nothing, but is a pole or too short to count

  bool is_shared() const { return coedges[1] != no_index; }
  // 1 if the two faces' normals are on the same side of the surface, or else -1.
  double winding() const { return from.y > to.y ? 1 : -1; }
};

// One coedge's side of an edge.
struct Stretch {
  Index coedge;
  Index edge;
  int own;  // which of the edge's two coedges it is

  // Whether the edge starts where the stretch does.
  bool rises(const Edge& s) const { return s.from[own] <= s.to[own]; }
  double& low(Edge& s) const { return rises(s) ? s.from[own] : s.to[own]; }
  double& high(Edge& s) const { return rises(s) ? s.to[own] : s.from[own]; }
};

// The place on the other coedge that lies beside parameter t of coedge `own` (0 or 1), within the edge.
CoedgeFoot partner_of(std::span<const Coedge> coedges, const Edge& edge, int own, double t);

// The same by lengths alone, which is quick.
double roughly_beside(std::span<const Coedge> coedges, const Edge& edge, int own, double t);

double measure_gap(std::span<const Coedge> coedges, const Edge& edge);

// An end that is no more than this many times as far from the other coedge's end as from that coedge meets that end.
// An edge must also be this many times as long as the rounding.
constexpr double end_slack = 4;

// The ways in which the two coedges may run together within `tolerance`, with rough gaps. If they share an edge in the
// file, they meet from end to end. Otherwise a common stretch starts and stops at ends of the two.
std::vector<Edge> possible_edges(std::span<const Coedge> coedges, Index a, Index b, bool share_file_edge,
                                 double tolerance, double rounding);

}  // namespace patchlab
