#include "patchlab/model/analysis/continuity.h"

#include "patchlab/geometry/differential.h"
#include "patchlab/geometry/transform.h"
#include "patchlab/geometry/weights.h"
#include "patchlab/model/parallel.h"
#include "patchlab/model/precision.h"
#include "patchlab/model/topology/topology.h"

namespace patchlab {
namespace {

// Some formats print the positions, and others the positions times their weights.
bool looks_rounded(const Patch& patch) {
  const auto has_six_decimals = [](const Vec3& p) { return glm::length(p * 1e6 - glm::round(p * 1e6)) < 1e-3; };
  const auto all = [&](const auto& test) { return std::all_of(patch.points.begin(), patch.points.end(), test); };
  return all([&](const Vec4& p) { return has_six_decimals(control_point(p).position); }) ||
         all([&](const Vec4& p) { return has_six_decimals(Vec3(p)) && has_six_decimals(Vec3(p.w)); });
}

// One patch at one point of a seam.
struct SeamSample {
  SurfaceJet jet;
  Vec3 normal;
  double angle_doubt = 0;  // what rounding of the control points can do to the normal
  double curvature_doubt = 0;
};

SeamSample sample_at(const PatchPoint& place, Direction across_seam, double rounding) {
  const auto [patch, uv] = even_part_at(place);
  SeamSample sample{regular_jet(patch, uv)};
  const Vec3 area = glm::cross(sample.jet.du, sample.jet.dv);
  sample.normal = unit_or_zero(area);
  if (area == Vec3(0)) return sample;
  // A derivative is the degree times a difference of points; a second derivative takes a second difference.
  const Vec2 sensitivity =
      Vec2(patch.degree_u * glm::length(sample.jet.dv), patch.degree_v * glm::length(sample.jet.du)) /
      glm::length(area);
  const double across = sensitivity[index_of(across_seam)];
  sample.angle_doubt = 2 * rounding * across;
  sample.curvature_doubt = 4 * rounding * across * across;
  return sample;
}

// Keeps the worst of the places that it is shown.
class Assessor {
 public:
  Assessor(const Model& model, const Seam& seam, const SeamTolerances& tolerances)
      : tolerances_(tolerances),
        flat_(1e-4 / model.tree().bounds().diagonal()),
        sign_(seam.winding_agrees() ? 1 : -1) {}

  void compare(const SeamSample& here, const SeamSample& there, const Vec3& heading, double gap) {
    quality.gap = std::max(quality.gap, gap);
    if (here.normal == Vec3(0) || there.normal == Vec3(0)) return;

    const double angle = angle_between(here.normal, sign_ * there.normal);
    const double k_here = normal_curvature(here.jet, glm::cross(here.normal, heading));
    const double k_there = sign_ * normal_curvature(there.jet, glm::cross(there.normal, heading));
    const double jump = std::abs(k_here - k_there);
    quality.angle_degrees = std::max(quality.angle_degrees, to_degrees(angle));
    quality.curvature_jump = std::max(quality.curvature_jump, jump);

    const double angle_doubt = std::min(here.angle_doubt + there.angle_doubt, to_radians(2));
    const double jump_allowed = tolerances_.curvature_share * std::max(std::abs(k_here), std::abs(k_there)) + flat_ +
                                here.curvature_doubt + there.curvature_doubt;
    if (angle > to_radians(tolerances_.angle_degrees) + angle_doubt) quality.continuity = Continuity::g0;
    if (jump > jump_allowed) quality.continuity = std::min(quality.continuity, Continuity::g1);
  }

  SeamQuality quality{Continuity::g2};

 private:
  const SeamTolerances& tolerances_;
  double flat_;  // a radius of ten thousand models is no curvature
  double sign_;
};

// Close to the ends, but not on them: that is where poles are.
double sample_share(int i, int samples) { return (1 - std::cos(pi * (i + 0.5) / samples)) / 2; }

void compare_sides(const Model& model, const Seam& seam, Assessor& assessor) {
  const Patch a = model.patch(seam.a.patch);
  const Patch b = model.patch(seam.b.patch);
  const Bezier edge_a = boundary(a, seam.a.side);
  const Bezier edge_b = boundary(b, seam.b.side);
  const double rounding = looks_rounded(a) && looks_rounded(b) ? std::min(5e-6, model.weld_tolerance() / 3) : 0;
  const Pace pace(subcurve(edge_a, seam.a.from, seam.a.to));
  const int samples = 2 * std::max(edge_a.degree(), edge_b.degree()) + 1;
  for (int i = 0; i < samples; ++i) {
    const double share = pace.parameter(sample_share(i, samples));
    const Vec3 point = evaluate(edge_a, seam.a.at(share));
    const double t_b = seam.same_speed ? seam.b.at(share) : closest_parameter(edge_b, point);
    const SeamSample here = sample_at({a, on_side(seam.a.side, seam.a.at(share))}, other(along(seam.a.side)), rounding);
    const SeamSample there = sample_at({b, on_side(seam.b.side, t_b)}, other(along(seam.b.side)), rounding);
    assessor.compare(here, there, along(seam.a.side) == Direction::u ? here.jet.du : here.jet.dv,
                     glm::distance(point, evaluate(edge_b, t_b)));
  }
}

void compare_coedges(const Model& model, const Seam& seam, Assessor& assessor) {
  constexpr int samples = 11;
  const std::vector<Coedge>& coedges = model.sewing().coedges();
  const Edge edge{{seam.a.coedge, seam.b.coedge}, {seam.a.from, seam.b.from}, {seam.a.to, seam.b.to}};
  const auto sample = [&](const CoedgePoint& p) { return sample_at({model.patch(p.patch), p.uv}, Direction::u, 0); };
  assessor.quality.gap = measure_gap(coedges, edge);
  for (int i = 0; i < samples; ++i) {
    const double t = coedges[seam.a.coedge].between(seam.a.from, seam.a.to, sample_share(i, samples));
    const CoedgeFoot partner = partner_of(coedges, edge, 0, t);
    const CoedgePoint here = coedges[seam.a.coedge].at(t);
    assessor.compare(sample(here), sample(coedges[seam.b.coedge].at(partner.t)), here.velocity, partner.distance);
  }
}

}  // namespace

double SeamTolerances::gap_for(const Model& model) const {
  if (gap > 0) return gap;
  if (model.uses().empty()) return model.weld_tolerance();
  double widest = model.weld_tolerance();
  double patch_size = model.typical_patch_size();
  for (const Use& use : model.uses()) {
    widest = std::max(widest, scale_of(use.placement) * model.part(use.part).weld_tolerance());
    patch_size = std::max(patch_size, scale_of(use.placement) * model.part(use.part).typical_patch_size());
  }
  return weld_tolerance_for(model.whole_hull(), patch_size, widest);
}

const char* name_of(Continuity continuity) {
  constexpr std::array names{"open", "g0", "g1", "g2"};
  return names.at(static_cast<std::size_t>(continuity));
}

SeamQuality assess(const Model& model, const Seam& seam, const SeamTolerances& tolerances) {
  if (seam.is_open()) return {};
  Assessor assessor(model, seam, tolerances);
  (seam.a.is_on_coedge() ? compare_coedges : compare_sides)(model, seam, assessor);
  return assessor.quality;
}

SeamReport report_seams(const Model& model, const SeamTolerances& tolerances, Cancel cancel) {
  constexpr std::size_t seams_for_a_thread = 64;
  const std::shared_ptr<const Topology> topology = topology_within(model, tolerances.gap, cancel);
  SeamReport report{topology->edges, std::vector<SeamQuality>(topology->edges.size()), {}, topology->flipped};
  for_each_in_parallel(report.seams.size(), seams_for_a_thread, [&](std::size_t k) {
    if (!is_set(cancel)) report.qualities[k] = assess(model, report.seams[k], tolerances);
  });
  for (const SeamQuality& quality : report.qualities) ++report.counts.at(static_cast<std::size_t>(quality.continuity));
  return report;
}

bool is_worse(const SeamQuality& a, const SeamQuality& b, SeamOrder order) {
  const auto badness = [&](const SeamQuality& q) {
    const std::array measures{q.continuity == Continuity::g0 ? q.angle_degrees : q.curvature_jump, q.gap,
                              q.angle_degrees, q.curvature_jump};
    const int rank = q.continuity == Continuity::open ? -9
                     : order == SeamOrder::continuity ? -static_cast<int>(q.continuity)
                                                      : 0;
    return std::pair(rank, measures.at(static_cast<std::size_t>(order)));
  };
  return badness(a) > badness(b);
}

}  // namespace patchlab
