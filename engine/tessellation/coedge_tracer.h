// Follows coedges in straight steps that are short enough for one view.
#pragma once

#include "patchlab/scene/view.h"
#include "patchlab/tessellation/chords.h"
#include "patchlab/tessellation/margin.h"

namespace patchlab {

// A skirt follows its coedge to within this share of the gap. So does a bridge.
constexpr double trace_share = 0.25;

class CoedgeTracer {
 public:
  // A skirt's steps are shaded, so each is short and lies on one patch.
  enum class Purpose : std::uint8_t { skirt, line };

  // Steps stay within `pixels` of the coedge. Nothing nearer to the eye than `closest` is drawn.
  // Lasting steps are taken out of view too.
  CoedgeTracer(const View& view, double pixels, double closest, Lifetime lifetime = Lifetime::one_view);

  // The steps in view between two parameters in either order. Each runs the coedge's way.
  void trace(const Coedge& coedge, double from, double to, Purpose purpose, const StepVisitor& visit) const;

  bool shows(const Box& box) const {
    if (lifetime_ == Lifetime::lasting) return true;
    return frustum_.classify(box) != Coverage::outside &&
           (view_.orthographic || depths_of(view_, box).farthest > closest_);
  }
  // The most pixels that a unit spans anywhere in the box.
  double magnification(const Box& box) const;
  // Whether a stretch that lies in the box, and this far from its chord, is drawn as that chord.
  bool is_flat(const Box& box, double sag) const { return sag * magnification(box) <= pixels_; }

 private:
  // Visits the legs in view of a stretch of one part.
  void find_legs(const Coedge& coedge, int part, const CoedgePoint& from, const CoedgePoint& to, Purpose purpose,
                 const std::function<void(const Leg&)>& visit) const;

  View view_;
  Frustum frustum_;
  double pixels_;
  double closest_;
  Lifetime lifetime_;
};

}  // namespace patchlab
