#include "patchlab/tessellation/bridges.h"

#include "patchlab/tessellation/rim_tracer.h"
#include "patchlab/tessellation/splitter.h"

namespace patchlab {
namespace {

constexpr int most_bridge_halvings = 60;
// In gaps between the rims. It reaches past the line where faces cross at 30° or more.
constexpr double slope_length = 2;

// In gaps towards the eye: enough to cover a ribbon that is seen from the back.
constexpr double slope_lift = 2;

class BridgePlanner {
 public:
  BridgePlanner(const Model& model, const View& view, double gap, const std::function<void(const Bridge&)>& visit)
      : model_(model),
        rims_(model.sewing().rims()),
        view_(view),
        gap_(gap),
        visit_(visit),
        tracer_(view, trace_share * gap, Splitter::closest_depth(model, view)) {}

  void add(const Stitch& stitch) {
    if (stitch.collapsed) {
      const Rim& rim = rims_[stitch.rims[0]];
      return close_corner(stitch.corners[0], rim.at(stitch.from.x), rim.at(stitch.to.x));
    }
    bridge(stitch, stitch.from, stitch.to, 0);
    for (const int end : {0, 1}) {
      const Vec2& t = end == 0 ? stitch.from : stitch.to;
      close_corner(stitch.corners[end], rims_[stitch.rims[0]].at(t.x), rims_[stitch.rims[1]].at(t.y));
    }
  }

  GapLimit limit = GapLimit::none;

 private:
  Vec3 towards_eye(const Vec3& p) const { return view_.orthographic ? -view_.forward : unit_or_zero(view_.eye - p); }

  bool is_visible_gap(const Box& box, double width) const {
    return width * tracer_.magnification(box) > bridged_share * gap_ && tracer_.shows(box);
  }

  // It has no side of its own, and takes after the face that turns its front most towards the eye.
  void add_bridge(const std::array<Vec3, 4>& corners, const std::array<RimPoint, 4>& ends) {
    const Vec3 eye = towards_eye(corners[0]);
    const int k = glm::dot(ends[0].normal, eye) >= glm::dot(ends[1].normal, eye) ? 0 : 1;
    visit_({corners, ends[k], ends[k + 2]});
    if (view_.in_front(corners[0]) && glm::distance(corners[0], corners[1]) > gap_ * view_.pixel_size(corners[0]))
      limit = GapLimit::bridged;
  }

  // A face that runs on past its neighbour would show its back. A slope from its rim down to the neighbour hides that.
  void cover_overshoot(const Stitch& stitch, int own, const std::array<RimPoint, 4>& ends) {
    const Vec3 eye = towards_eye(ends[own].position);
    std::array<Vec3, 4> corners{};
    bool shows = false;
    for (const int end : {0, 2}) {
      const RimPoint& tip = ends[end + own];
      const RimPoint& base = ends[end + 1 - own];
      const Vec3 outward = stitch.winding() * base.normal;
      if (glm::dot(outward, eye) <= 0) return;  // the slope would show its own back
      shows = shows || (glm::dot(tip.normal, eye) < 0 && glm::dot(tip.position - base.position, outward) > 0);
      // A gap wider and nearer, so as to cover the tip's own triangles and ribbon.
      const Vec3 onward = unit_or_zero(glm::dot(tip.inward(), eye) * eye - tip.inward());
      corners[end] = tip.position + gap_ * view_.pixel_size(tip.position) * (onward + slope_lift * eye);
      corners[end + 1] = base.position + slope_length * glm::distance(tip.position, base.position) * base.inward();
    }
    if (shows) visit_({corners, ends[1 - own], ends[3 - own]});
  }

  void close_corner(Index number, const RimPoint& a, const RimPoint& b) {
    const auto& [centre, radius] = model_.sewing().corners()[number];
    if (is_visible_gap(Box{centre, centre}.grown(radius), glm::distance(a.position, b.position)))
      add_bridge({a.position, b.position, centre, centre}, {a, b, a, b});
  }

  // Between two rungs, each a parameter on both rims. A rung goes to each joint of their parts first.
  void bridge(const Stitch& stitch, const Vec2& from, const Vec2& to, int halvings) {
    Box box;
    std::array<int, 2> parts{};
    std::array<RimPoint, 4> ends;
    int lead = 0;
    std::optional<double> joint;
    double sag = 0;
    for (const int own : {0, 1}) {
      const Rim& rim = rims_[stitch.rims[own]];
      const auto [low, high] = std::minmax(from[own], to[own]);
      parts[own] = rim.part_at(low);
      if (high > parts[own] + 1) {
        for (int part = parts[own]; part < high; ++part) box.add(rim.hull(part));
        lead = own;
        joint = std::ceil((parts[own] + std::ceil(high)) / 2);
        continue;
      }
      ends[own] = rim.on_part(parts[own], from[own]);
      ends[own + 2] = rim.on_part(parts[own], to[own]);
      box.add(Box{glm::min(ends[own].position, ends[own + 2].position),
                  glm::max(ends[own].position, ends[own + 2].position)}
                  .grown(rim.sag(low, high)));
      if (!joint && rim.sag(low, high) > sag) lead = own;
      sag = std::max(sag, rim.sag(low, high));
    }
    if (!is_visible_gap(box, stitch.gap)) return;
    if (!joint && (halvings >= most_bridge_halvings || tracer_.is_flat(box, sag))) {
      for (const int own : {0, 1}) cover_overshoot(stitch, own, ends);
      return add_bridge({ends[0].position, ends[1].position, ends[2].position, ends[3].position}, ends);
    }
    Vec2 rung(joint.value_or((from[lead] + to[lead]) / 2));
    rung[1 - lead] = partner_of(rims_, {stitch.rims, from, to}, lead, rung[lead]).t;
    bridge(stitch, from, rung, halvings + 1);
    bridge(stitch, rung, to, halvings + 1);
  }

  const Model& model_;
  std::span<const Rim> rims_;
  const View& view_;
  double gap_;
  const std::function<void(const Bridge&)>& visit_;

  RimTracer tracer_;
};

}  // namespace

GapLimit plan_bridges(const Model& model, const View& view, double gap, std::span<const Index> stitches,
                      const std::function<void(const Bridge&)>& visit) {
  BridgePlanner planner(model, view, gap, visit);
  for (const Index stitch : stitches) planner.add(model.sewing().stitches()[stitch]);
  return planner.limit;
}

}  // namespace patchlab
