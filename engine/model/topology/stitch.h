// Where two rims run together.
#pragma once

#include "patchlab/model/topology/rim.h"

namespace patchlab {

// A stretch of one rim, and the stretch of another that it meets. Arrays and vectors of two are by rim.
struct Stitch {
  std::array<Index, 2> rims{no_index, no_index};  // a stretch that meets nothing has no second
  Vec2 from{0};
  Vec2 to{0};      // on the first rim it is the greater; on the second too only if the faces' windings disagree
  double gap = 0;  // the widest that was sampled
  std::array<Index, 2> corners{no_index, no_index};  // at `from` and at `to`
  bool collapsed = false;                            // meets nothing, but is a pole or too short to count

  bool is_shared() const { return rims[1] != no_index; }
  // 1 if the two faces' normals are on the same side of the surface, or else -1.
  double winding() const { return from.y > to.y ? 1 : -1; }
};

// One rim's side of a stitch.
struct Stretch {
  Index rim;
  Index stitch;
  int own;  // which of the stitch's two rims it is

  // Whether the stitch starts where the stretch does.
  bool rises(const Stitch& s) const { return s.from[own] <= s.to[own]; }
  double& low(Stitch& s) const { return rises(s) ? s.from[own] : s.to[own]; }
  double& high(Stitch& s) const { return rises(s) ? s.to[own] : s.from[own]; }
};

// The place on the other rim that lies beside parameter t of rim `own` (0 or 1), within the stitch.
RimFoot partner_of(std::span<const Rim> rims, const Stitch& stitch, int own, double t);

// The same by lengths alone, which is quick.
double roughly_beside(std::span<const Rim> rims, const Stitch& stitch, int own, double t);

double measure_gap(std::span<const Rim> rims, const Stitch& stitch);

// The ways in which the two rims may run together within `tolerance`, with rough gaps. Taken as one edge, they meet
// from end to end. Otherwise a common stretch starts and stops at ends of the two.
std::vector<Stitch> possible_stitches(std::span<const Rim> rims, Index a, Index b, bool are_one_edge, double tolerance,
                                      double rounding);

}  // namespace patchlab
