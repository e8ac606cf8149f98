#include "patchlab/tessellation/coedge_tracer.h"

#include <utility>

#include "patchlab/tessellation/splitter.h"

namespace patchlab {
namespace {

// Of a part's parameter. No close-up can show a shorter one.
constexpr double shortest_range = 1e-12;
// In pixels. A step must be short enough that its width on screen stays even and float can clip it.
constexpr double longest_line_step = 2000;
// A skirt is lit only at the ends of its steps. So along one, the line of sight and the normal may turn by only about
// the width of a highlight, unless the step has no more than a few pixels.
constexpr double longest_skirt_step = 64;
constexpr double most_skirt_degrees = 7;
constexpr double short_skirt_step = 6;
// A stretch that needs more steps is halved, since its scale may vary and most of it may be out of view.
constexpr double most_even_steps = 12;

double least_steps(CoedgeTracer::Purpose purpose, double pixels, const CoedgePoint& from, const CoedgePoint& to) {
  if (purpose == CoedgeTracer::Purpose::line) return pixels / longest_line_step;
  const double degrees = to_degrees(angle_between(from.normal, to.normal));
  return std::max(pixels / longest_skirt_step, std::min(pixels / short_skirt_step, degrees / most_skirt_degrees));
}

}  // namespace

CoedgeTracer::CoedgeTracer(const View& view, double pixels, double closest, Lifetime lifetime)
    : view_(view), frustum_(Splitter::frustum_of(view)), pixels_(pixels), closest_(closest), lifetime_(lifetime) {}

double CoedgeTracer::magnification(const Box& box) const {
  return view_.pixels_per_unit(std::max(depths_of(view_, box).nearest, closest_));
}

void CoedgeTracer::find_legs(const Coedge& coedge, int part, const CoedgePoint& from, const CoedgePoint& to,
                             Purpose purpose, const std::function<void(const Leg&)>& visit) const {
  const Box box =
      Box{glm::min(from.position, to.position), glm::max(from.position, to.position)}.grown(coedge.sag(from.t, to.t));
  if (!shows(box)) return;
  const double scale = magnification(box);
  const bool is_foreshortened = view_.orthographic && lifetime_ == Lifetime::one_view;  // and will stay so
  const double length =
      scale * (is_foreshortened ? glm::length(Vec2(view_.rotate(to.position - from.position))) : box.diagonal());
  if (to.t - from.t < shortest_range) return visit({part, {from.t, to.t}, infinity, 1});
  const Leg leg{part, {from.t, to.t}, pixels_ / scale, least_steps(purpose, length, from, to)};
  if (steps_for(coedge, leg) <= most_even_steps) return visit(leg);
  const CoedgePoint middle = coedge.on_part(part, (from.t + to.t) / 2);
  find_legs(coedge, part, from, middle, purpose, visit);
  find_legs(coedge, part, middle, to, purpose, visit);
}

void CoedgeTracer::trace(const Coedge& coedge, double from, double to, Purpose purpose,
                         const StepVisitor& visit) const {
  if (!shows(coedge.hull())) return;
  std::vector<Leg> run;
  const auto goes_on_with = [&](const Leg& leg) {
    return run.back().range.y == leg.range.x &&
           (purpose == Purpose::line || coedge.patch(run.back().part) == coedge.patch(leg.part));
  };
  const auto add = [&](const Leg& leg) {
    if (!run.empty() && !goes_on_with(leg)) visit_chords(coedge, std::exchange(run, {}), visit);
    run.push_back(leg);
  };
  for (const Leg& whole : legs_between(coedge, from, to, 0)) {
    find_legs(coedge, whole.part, coedge.on_part(whole.part, whole.range.x), coedge.on_part(whole.part, whole.range.y),
              purpose, add);
  }
  visit_chords(coedge, run, visit);
}

}  // namespace patchlab
