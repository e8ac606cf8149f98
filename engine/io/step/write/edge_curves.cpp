#include "patchlab/io/step/write/edge_curves.h"

#include "patchlab/geometry/construct/fit.h"
#include "patchlab/geometry/construct/interpolation.h"
#include "patchlab/geometry/query/analytic.h"
#include "patchlab/io/step/strings.h"
#include "patchlab/io/step/write/as_faces.h"
#include "patchlab/io/step/write/pcurves.h"

namespace patchlab::step {
namespace {

constexpr double edge_fit_share = 1e-7;
// More points than a conic's five, by so many that no other curve passes for one.
constexpr int recognition_steps = 24;

Label write_line(const Vec3& origin, const Vec3& direction, EntityWriter& out) {
  const Label point = out.point(origin);
  return out.add("LINE('',{},{})", point, out.share("VECTOR('',{},1.)", out.direction(direction)));
}

// Where a conic's angles count from: for a circle, towards `start`.
Vec3 first_direction(const AnalyticCurve& conic, const Vec3& start) {
  if (conic.kind == AnalyticCurve::Kind::ellipse) return conic.major_direction;
  return glm::normalize(glm::cross(glm::cross(conic.axis, start - conic.origin), conic.axis));
}

Label write_analytic(const AnalyticCurve& curve, const Vec3& start, EntityWriter& out) {
  if (curve.kind == AnalyticCurve::Kind::line) return write_line(curve.origin, curve.axis, out);
  const Label placement = out.placement(curve.origin, curve.axis, first_direction(curve, start));
  if (curve.kind == AnalyticCurve::Kind::circle) return out.add("CIRCLE('',{},{})", placement, real(curve.radius));
  return out.add("ELLIPSE('',{},{},{})", placement, real(curve.radius), real(curve.minor_radius));
}

ConicArc arc_through(const AnalyticCurve& conic, std::span<const Vec3> points) {
  const Vec3 x = first_direction(conic, points[0]);
  const Vec3 y = glm::cross(conic.axis, x);
  const Vec2 radii(conic.radius, conic.kind == AnalyticCurve::Kind::circle ? conic.radius : conic.minor_radius);
  const auto angle_of = [&](const Vec3& p) {
    return std::atan2(glm::dot(p - conic.origin, y) / radii.y, glm::dot(p - conic.origin, x) / radii.x);
  };
  const double from = angle_of(points[0]);
  double to = from;
  for (const Vec3& p : points) to += std::remainder(angle_of(p) - to, 2 * pi);
  return {[=](double angle) { return conic.origin + radii.x * std::cos(angle) * x + radii.y * std::sin(angle) * y; },
          from, to};
}

Label write_analytic_edge(const AnalyticCurve& curve, std::span<const Vec3> points,
                          std::span<const WrittenSurface* const> surfaces, EntityWriter& out) {
  Label label = write_analytic(curve, points[0], out);
  if (curve.kind == AnalyticCurve::Kind::line) return label;
  std::vector<Label> pcurves;
  for (const WrittenSurface* surface : surfaces) {
    if (std::optional<Label> pcurve = write_pcurve(arc_through(curve, points), *surface, out))
      pcurves.push_back(std::move(*pcurve));
  }
  return pcurves.empty() ? label : out.add("SURFACE_CURVE('',{},{},.CURVE_3D.)", label, list_of(pcurves));
}

// With its knots spaced as its segments are long, so that its speed hardly jumps.
Label write_chain(std::span<const Bezier> segments, EntityWriter& out) {
  constexpr double shortest_share = 1e-6;  // OpenCASCADE takes nearer knots for one
  const double least = std::max(shortest_share * box_of(segments).diagonal(), std::numeric_limits<double>::min());
  std::vector<double> joints{0};
  for (const Bezier& s : segments) {
    const Vec3 middle = evaluate(s, 0.5);
    joints.push_back(joints.back() +
                     std::max(glm::distance(evaluate(s, 0), middle) + glm::distance(middle, evaluate(s, 1)), least));
  }
  for (double& joint : joints) joint /= joints.back();
  Nurbs curve = nurbs_of_chain(segments);
  curve.knots[0] = joint_knots(curve.knots[0].degree, joints);
  return out.spline(std::move(curve));
}

// One coedge's side of an edge, between rising parameters.
struct CoedgeRun {
  const Coedge& coedge;
  double low;
  double high;
  bool rises;  // as the edge runs

  std::vector<Vec3> samples() const {
    std::vector<Vec3> points;
    for (int k = 0; k <= recognition_steps; ++k)
      points.push_back(coedge.at(coedge.between(low, high, 1.0 * k / recognition_steps)).position);
    if (!rises) std::ranges::reverse(points);
    return points;
  }

  // The ends of its parts.
  std::vector<double> joints() const {
    std::vector<double> all{low};
    for (int part = coedge.part_at(low) + 1; part < high; ++part) all.push_back(part);
    all.push_back(high);
    return all;
  }
};

// None unless each part runs along u or v, or lies on a parallelogram.
std::vector<Bezier> exact_segments(const Model& model, const CoedgeRun& run) {
  constexpr std::size_t most_segments = 8;  // a longer run takes fewer points if it is fitted
  const std::vector<double> joints = run.joints();
  std::vector<Bezier> segments;
  for (std::size_t k = 1; k < joints.size() && joints.size() <= most_segments + 1; ++k) {
    const int part = run.coedge.part_at(joints[k - 1]);
    const Patch patch = model.patch(run.coedge.patch(part));
    const Arc& arc = run.coedge.arc(part);
    const Vec2 from = arc.at(joints[k - 1] - part);
    const Vec2 to = arc.at(joints[k] - part);
    if (from.x == to.x || from.y == to.y) {
      const int d = from.y == to.y ? 0 : 1;
      segments.push_back(subcurve(section(patch, static_cast<Direction>(d), from[1 - d]), from[d], to[d]));
      continue;
    }
    constexpr double rounding = 1e-12;
    const auto corner = [&](int c) { return cartesian(patch.corner(c)); };
    if (patch.points.size() != 4 || !is_polynomial(patch.points) ||
        max_norm(corner(0) - corner(1) - corner(2) + corner(3)) > rounding * max_norm(corner(3) - corner(0)))
      return {};
    for (Vec4& p : segments.emplace_back(subcurve(arc.curve, joints[k - 1] - part, joints[k] - part)).points)
      p = {p.w * corner(0) + p.x * (corner(1) - corner(0)) + p.y * (corner(2) - corner(0)), p.w};
  }
  return segments;
}

// Fits quintics to a run by its length, which unlike its own parameter is smooth from one part to the next.
class RunFitter {
 public:
  RunFitter(const CoedgeRun& run, double tolerance)
      : coedge_(run.coedge), joints_(run.joints()), tolerance_(tolerance) {
    for (std::size_t k = 1; k < joints_.size(); ++k)
      lengths_.push_back(lengths_.back() + length_from_joint(k - 1, joints_[k]));
  }

  std::vector<Bezier> segments() && {
    fit(0, lengths_.back(), 0);
    return std::move(segments_);
  }

 private:
  static constexpr int degree = 5;
  static constexpr int most_halvings = 6;  // of one part

  CoedgePoint point_at(std::size_t joint, double t) const {
    return coedge_.on_part(coedge_.part_at(joints_[joint]), t);
  }

  // By Gauss's rule of five points.
  double length_from_joint(std::size_t joint, double t) const {
    constexpr std::array<Vec2, 5> rule{{{0.046910077030668, 0.118463442528095},
                                        {0.230765344947158, 0.239314335249683},
                                        {0.5, 0.284444444444444},
                                        {0.769234655052842, 0.239314335249683},
                                        {0.953089922969332, 0.118463442528095}}};
    double sum = 0;
    for (const Vec2& node : rule)
      sum += node.y * glm::length(point_at(joint, std::lerp(joints_[joint], t, node.x)).velocity);
    return sum * (t - joints_[joint]);
  }

  Vec3 at_length(double length) const {
    constexpr int most_steps = 8;
    const std::size_t k = std::upper_bound(lengths_.begin() + 1, lengths_.end() - 1, length) - lengths_.begin() - 1;
    const double whole = lengths_[k + 1] - lengths_[k];
    double t =
        std::lerp(joints_[k], joints_[k + 1], whole > 0 ? std::clamp((length - lengths_[k]) / whole, 0.0, 1.0) : 0);
    for (int step = 0; step < most_steps; ++step) {
      const double miss = length - lengths_[k] - length_from_joint(k, t);
      const double speed = glm::length(point_at(k, t).velocity);
      if (std::abs(miss) < tolerance_ / 16 || speed == 0) break;
      t = std::clamp(t + miss / speed, joints_[k], joints_[k + 1]);
    }
    return point_at(k, t).position;
  }

  void fit(double from, double to, int halvings) {
    const auto exact = [&](double k) { return at_length(std::lerp(from, to, chebyshev_place(k, degree))); };
    std::array<Vec3, degree + 1> values{};
    for (int k = 0; k <= degree; ++k) values[k] = exact(k);
    Bezier curve = interpolated(values);
    const auto first = std::ranges::upper_bound(lengths_, from);
    const auto end = std::max(first, std::ranges::lower_bound(lengths_, to));
    bool is_close = std::all_of(first, end, [&](double length) {
      return glm::distance(evaluate(curve, (length - from) / (to - from)), at_length(length)) <= tolerance_;
    });
    for (int k = 0; k < degree && is_close; ++k)
      is_close = glm::distance(evaluate(curve, chebyshev_place(k + 0.5, degree)), exact(k + 0.5)) <= tolerance_;
    if (is_close || halvings == most_halvings) return segments_.push_back(std::move(curve));
    // A joint may be a corner.
    const double middle = first != end ? first[(end - first) / 2] : (from + to) / 2;
    fit(from, middle, first != end ? 0 : halvings + 1);
    fit(middle, to, first != end ? 0 : halvings + 1);
  }

  const Coedge& coedge_;
  std::vector<double> joints_;
  std::vector<double> lengths_{0};  // up to each joint
  double tolerance_;
  std::vector<Bezier> segments_;
};

// A curve that goes back over itself, or round twice, is more than its line or its circle says.
std::optional<AnalyticCurve> simple_analytic(std::span<const Vec3> points, double tolerance) {
  const std::optional<AnalyticCurve> curve = recognise_curve(points, tolerance);
  // Any gentle bend lies close to some needle of an ellipse.
  constexpr double slimmest = 1e-3;
  if (curve && curve->kind == AnalyticCurve::Kind::ellipse && curve->minor_radius < slimmest * curve->radius)
    return std::nullopt;
  double turn = 0;
  for (std::size_t k = 1; k < points.size() && curve; ++k) {
    const Vec3 before = points[k - 1] - curve->origin;
    const Vec3 after = points[k] - curve->origin;
    const bool is_line = curve->kind == AnalyticCurve::Kind::line;
    if (glm::dot(is_line ? after - before : glm::cross(before, after), curve->axis) < 0) return std::nullopt;
    turn += is_line ? 0 : angle_between(before, after);
  }
  constexpr double one_turn = 2.001 * pi;
  return turn < one_turn ? curve : std::nullopt;
}

}  // namespace

Label write_edge_curve(const Model& model, const Edge& edge, std::span<const WrittenSurface* const> surfaces,
                       EntityWriter& out) {
  const double tolerance = edge_fit_share * model.hull().diagonal();
  std::vector<CoedgeRun> runs;
  for (int own = 0; own < (edge.is_shared() ? 2 : 1); ++own) {
    const auto [low, high] = std::minmax(edge.from[own], edge.to[own]);
    runs.push_back({model.sewing().coedges()[edge.coedges[own]], low, high, edge.from[own] <= edge.to[own]});
  }
  // The vertices of an edge that is no longer than their gaps may lie in either order along it.
  const Sewing::Corner& start = model.sewing().corners()[edge.corners[0]];
  const Sewing::Corner& stop = model.sewing().corners()[edge.corners[1]];
  if (runs[0].coedge.length_between(runs[0].low, runs[0].high) < 2 * (start.radius + stop.radius) &&
      start.centre != stop.centre)
    return write_line(start.centre, unit_or_zero(stop.centre - start.centre), out);
  // A trim curve is often exact on one face and fitted on the other.
  for (const double allowed : {0.0, tolerance}) {
    for (const CoedgeRun& run : runs) {
      const std::vector<Vec3> points = run.samples();
      if (const std::optional<AnalyticCurve> curve = simple_analytic(points, allowed))
        return write_analytic_edge(*curve, points, surfaces, out);
    }
  }
  for (const CoedgeRun& run : runs) {
    if (std::vector<Bezier> exact = exact_segments(model, run); !exact.empty())
      return write_chain(run.rises ? exact : reversed_chain(std::move(exact)), out);
  }
  return write_chain(RunFitter(runs[0], std::max(tolerance, edge.gap / 4)).segments(), out);
}

Label write_loose_curve(const Geometry& curve, const std::string& name, EntityWriter& out) {
  const std::vector<Bezier> segments = with_positive_weights(curve.segments());
  std::vector<Vec3> points{evaluate(segments[0], 0)};
  for (const Bezier& segment : segments) {
    for (int k = 1; k <= recognition_steps; ++k) points.push_back(evaluate(segment, 1.0 * k / recognition_steps));
  }
  const auto* nurbs = curve.as<Nurbs>();
  const std::optional<AnalyticCurve> analytic = simple_analytic(points, 0);
  if (analytic) {
    const std::array parts{write_analytic(*analytic, points[0], out), out.point(points.front()),
                           out.point(points.back())};
    return out.add("TRIMMED_CURVE({},{},({}),({}),.T.,.CARTESIAN.)", encoded(name), parts[0], parts[1], parts[2]);
  }
  return out.spline(nurbs != nullptr && fits_step(*nurbs) ? *nurbs : nurbs_of_chain(segments), name);
}

}  // namespace patchlab::step
