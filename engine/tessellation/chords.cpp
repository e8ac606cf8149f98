#include "patchlab/tessellation/chords.h"

namespace patchlab {
namespace {

// A step is shaded by the normals at its ends, and a hole that is smaller than the tolerance must stay a polygon. So
// neither the normal nor the heading may turn by more than 45° between a step's end and a joint that it spans.
constexpr double least_cosine = 0.707;

// A part of a leg, between two joints or ends of steps.
struct Link {
  CoedgePoint from;
  CoedgePoint to;
  double sag;
  double tolerance;
};

// The most that a curve is from a line, if its ends are these distances from it and it sags from its own chord.
double furthest(double start, double stop, double sag) {
  const double rise = std::abs(stop - start);
  return rise >= 4 * sag ? std::max(start, stop) : (start + stop) / 2 + sag + rise * rise / (16 * sag);
}

bool turns_little(const CoedgePoint& a, const CoedgePoint& b) {
  return glm::dot(a.normal, b.normal) >= least_cosine &&
         glm::dot(unit_or_zero(a.velocity), unit_or_zero(b.velocity)) >= least_cosine;
}

// As one step if that is near enough, or else divided at the joint that is furthest from it.
void visit_links(std::span<const Link> links, const StepVisitor& visit) {
  const CoedgePoint& from = links.front().from;
  const CoedgePoint& to = links.back().to;
  if (links.size() == 1) return visit(from, to);
  const auto distance = [&](const CoedgePoint& p) {
    return distance_to_segment(p.position, from.position, to.position);
  };
  bool fits = true;
  std::pair worst(-1.0, std::size_t{0});
  for (std::size_t k = 0; k < links.size(); ++k) {
    const Link& link = links[k];
    const double start = distance(link.from);
    fits = fits && furthest(start, distance(link.to), link.sag) <= link.tolerance;
    if (k == 0) continue;
    fits = fits && turns_little(from, link.from) && turns_little(links[k - 1].to, to);
    worst = std::max(worst, {start, k});
  }
  if (fits) return visit(from, to);
  visit_links(links.first(worst.second), visit);
  visit_links(links.subspan(worst.second), visit);
}

}  // namespace

std::vector<Leg> legs_between(const Coedge& coedge, double from, double to, double tolerance) {
  const auto [low, high] = std::minmax(from, to);
  std::vector<Leg> legs;
  for (int part = coedge.part_at(low); part < std::min(high, coedge.end()); ++part)
    legs.push_back({part, {std::max<double>(low, part), std::min<double>(high, part + 1)}, tolerance});
  return legs;
}

// The steps are spaced as if the legs were one smooth curve, and each that spans a joint is then checked.
void visit_chords(const Coedge& coedge, std::span<const Leg> legs, const StepVisitor& visit) {
  // Of a step. A cut that would be this near to a joint falls on it.
  constexpr double negligible = 1e-6;
  double total = 0;
  for (const Leg& leg : legs) total += steps_for(coedge, leg);
  const double share = total > 1 ? total / std::ceil(total) : 1;
  std::vector<Link> links;
  double left = share;  // until the next cut
  for (const Leg& leg : legs) {
    CoedgePoint last = coedge.on_part(leg.part, leg.range.x);
    const auto link_to = [&](double t) {
      const CoedgePoint next = coedge.on_part(leg.part, t);
      links.push_back({last, next, coedge.close_sag(last.t, t), leg.tolerance});
      last = next;
    };
    const auto finish_step = [&] {
      visit_links(links, visit);
      links.clear();
      left += share;
    };
    const double steps = steps_for(coedge, leg);
    while (left < steps - negligible) {
      link_to(std::lerp(leg.range.x, leg.range.y, left / steps));
      finish_step();
    }
    link_to(leg.range.y);
    left -= steps;
    if (left <= negligible) finish_step();
  }
  if (!links.empty()) visit_links(links, visit);
}

}  // namespace patchlab
