#include "patchlab/tessellation/bridges.h"

#include "patchlab/tessellation/coedge_tracer.h"
#include "patchlab/tessellation/splitter.h"

namespace patchlab {
namespace {

constexpr int most_bridge_halvings = 60;
// In gaps between the coedges. It reaches past the line where faces cross at 30° or more.
constexpr double slope_length = 2;

// In gaps towards the eye: enough to cover a skirt that is seen from the back.
constexpr double slope_lift = 2;

class BridgePlanner {
 public:
  BridgePlanner(const Model& model, const View& view, double gap, Lifetime lifetime,
                const std::function<void(const Bridge&)>& visit)
      : model_(model),
        coedges_(model.sewing().coedges()),
        view_(view),
        gap_(gap),
        knows_direction_(lifetime != Lifetime::any_direction),
        visit_(visit),
        tracer_(view, trace_share * gap, Splitter::closest_depth(model, view)) {}

  void add(const Edge& edge) {
    if (edge.collapsed) {
      const Coedge& coedge = coedges_[edge.coedges[0]];
      return close_corner(edge.corners[0], coedge.at(edge.from.x), coedge.at(edge.to.x));
    }
    bridge(edge, edge.from, edge.to, 0);
    for (const int end : {0, 1}) {
      const Vec2& t = end == 0 ? edge.from : edge.to;
      close_corner(edge.corners[end], coedges_[edge.coedges[0]].at(t.x), coedges_[edge.coedges[1]].at(t.y));
    }
  }

  GapLimit limit = GapLimit::none;

 private:
  Vec3 towards_eye(const Vec3& p) const { return view_.orthographic ? -view_.forward : unit_or_zero(view_.eye - p); }

  bool is_visible_gap(const Box& box, double width) const {
    return width * tracer_.magnification(box) > bridged_share * gap_ && tracer_.shows(box);
  }

  // It has no side of its own, and takes after the face that turns its front most towards the eye.
  void add_bridge(const std::array<Vec3, 4>& corners, const std::array<CoedgePoint, 4>& ends) {
    const Vec3 eye = towards_eye(corners[0]);
    const int k = glm::dot(ends[0].normal, eye) >= glm::dot(ends[1].normal, eye) ? 0 : 1;
    visit_({corners, ends[k], ends[k + 2]});
    if (view_.in_front(corners[0]) && glm::distance(corners[0], corners[1]) > gap_ * view_.pixel_size(corners[0]))
      limit = GapLimit::bridged;
  }

  // A face that runs on past its neighbour would show its back. A slope from its coedge down to the neighbour hides
  // that.
  void cover_overshoot(const Edge& edge, int own, const std::array<CoedgePoint, 4>& ends) {
    const Vec3 eye = towards_eye(ends[own].position);
    std::array<Vec3, 4> corners{};
    bool shows = false;
    for (const int end : {0, 2}) {
      const CoedgePoint& tip = ends[end + own];
      const CoedgePoint& base = ends[end + 1 - own];
      const Vec3 outward = edge.winding() * base.normal;
      if (glm::dot(outward, eye) <= 0) return;  // the slope would show its own back
      shows = shows || (glm::dot(tip.normal, eye) < 0 && glm::dot(tip.position - base.position, outward) > 0);
      // A gap wider and nearer, so as to cover the tip's own triangles and skirt.
      const Vec3 onward = unit_or_zero(glm::dot(tip.inward(), eye) * eye - tip.inward());
      corners[end] = tip.position + gap_ * view_.pixel_size(tip.position) * (onward + slope_lift * eye);
      corners[end + 1] = base.position + slope_length * glm::distance(tip.position, base.position) * base.inward();
    }
    if (shows) visit_({corners, ends[1 - own], ends[3 - own]});
  }

  void close_corner(Index number, const CoedgePoint& a, const CoedgePoint& b) {
    const auto& [centre, radius] = model_.sewing().corners()[number];
    if (is_visible_gap(Box{centre, centre}.grown(radius), glm::distance(a.position, b.position)))
      add_bridge({a.position, b.position, centre, centre}, {a, b, a, b});
  }

  // Between two rungs, each a parameter on both coedges. A rung goes to each joint of their parts first.
  void bridge(const Edge& edge, const Vec2& from, const Vec2& to, int halvings) {
    Box box;
    std::array<int, 2> parts{};
    std::array<CoedgePoint, 4> ends;
    int lead = 0;
    std::optional<double> joint;
    double sag = 0;
    for (const int own : {0, 1}) {
      const Coedge& coedge = coedges_[edge.coedges[own]];
      const auto [low, high] = std::minmax(from[own], to[own]);
      parts[own] = coedge.part_at(low);
      if (high > parts[own] + 1) {
        for (int part = parts[own]; part < high; ++part) box.add(coedge.hull(part));
        lead = own;
        joint = std::ceil((parts[own] + std::ceil(high)) / 2);
        continue;
      }
      ends[own] = coedge.on_part(parts[own], from[own]);
      ends[own + 2] = coedge.on_part(parts[own], to[own]);
      box.add(Box{glm::min(ends[own].position, ends[own + 2].position),
                  glm::max(ends[own].position, ends[own + 2].position)}
                  .grown(coedge.sag(low, high)));
      if (!joint && coedge.sag(low, high) > sag) lead = own;
      sag = std::max(sag, coedge.sag(low, high));
    }
    if (!is_visible_gap(box, edge.gap)) return;
    if (!joint && (halvings >= most_bridge_halvings || tracer_.is_flat(box, sag))) {
      for (int own = 0; own < 2 && knows_direction_; ++own) cover_overshoot(edge, own, ends);
      return add_bridge({ends[0].position, ends[1].position, ends[2].position, ends[3].position}, ends);
    }
    Vec2 rung(joint.value_or((from[lead] + to[lead]) / 2));
    rung[1 - lead] = partner_of(coedges_, {edge.coedges, from, to}, lead, rung[lead]).t;
    bridge(edge, from, rung, halvings + 1);
    bridge(edge, rung, to, halvings + 1);
  }

  const Model& model_;
  std::span<const Coedge> coedges_;
  const View& view_;
  double gap_;
  bool knows_direction_;
  const std::function<void(const Bridge&)>& visit_;

  CoedgeTracer tracer_;
};

}  // namespace

GapLimit plan_bridges(const Model& model, const View& view, double gap, Lifetime lifetime, std::span<const Index> edges,
                      const std::function<void(const Bridge&)>& visit) {
  BridgePlanner planner(model, view, gap, lifetime, visit);
  for (const Index edge : edges) planner.add(model.sewing().edges()[edge]);
  return planner.limit;
}

}  // namespace patchlab
