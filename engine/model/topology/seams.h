// Finds where patches meet, by geometry alone: whatever their direction, degree or speed, and in part or in whole.
#pragma once

#include <atomic>

#include "patchlab/model/model.h"

namespace patchlab {

// A stretch of one side of a patch, or of a coedge. It runs backwards when from > to.
struct EdgeSpan {
  Index patch = no_index;
  Side side = Side::u0;
  double from = 0;
  double to = 1;
  Index coedge =
      no_index;  // if it is one's, the parameters are its own, and `patch` is only one of those that it crosses

  bool is_on_coedge() const { return coedge != no_index; }
  // About its patch, as seen from the side that du x dv points to.
  bool runs_anticlockwise() const { return (is_on_coedge() || patchlab::runs_anticlockwise(side)) == (from < to); }
  double at(double t) const { return from * (1 - t) + to * t; }
};

// Of the edge's first or second coedge.
EdgeSpan span_of(const Sewing& sewing, const Edge& edge, int own);

// The place at this share of the span.
CoedgePoint point_on(const Model& model, const EdgeSpan& span, double share);
// In space. Those of a coedge are only close to it.
std::vector<Bezier> curves_of(const Model& model, const EdgeSpan& span);
double distance_to(const Model& model, const EdgeSpan& span, const Vec3& point, double reach);  // infinite if beyond it

// `a` and `b` start at the same point. An open edge has no `b`. Collapsed edges are not seams.
struct Seam {
  EdgeSpan a;
  EdgeSpan b;
  bool same_speed = true;      // equal shares of the two spans are the same point
  Index sewn_edge = no_index;  // in the model's sewing, if it is on a face

  bool is_open() const { return b.patch == no_index; }

  // Whether du x dv of the two patches is on the same side of the surface. They then walk their common edge in
  // opposite directions, each going anticlockwise.
  bool winding_agrees() const { return a.runs_anticlockwise() != b.runs_anticlockwise(); }
};

// Edges within `tolerance` in every coordinate are one seam. Faces meet as the model's sewing says, unless a tolerance
// other than the model's own is less than their gap. Setting `cancel` ends the search early.
std::vector<Seam> find_seams(const Model& model, double tolerance, Cancel cancel = nullptr);

}  // namespace patchlab
