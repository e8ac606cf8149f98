#include "patchlab/tessellation/ribbons.h"

#include "patchlab/tessellation/rim_tracer.h"
#include "patchlab/tessellation/splitter.h"

namespace patchlab {
namespace {

// These are shares of the gap. A ribbon follows its rim to within the first, and reaches past it by the second so as to
// overlap its neighbour's. One that is seen from the back lies the third further off, so that where solids touch, the
// outside wins.
constexpr double trace_share = 0.25;
constexpr double overlap_share = 0.5;
constexpr double sunk_share = 2;

// Seen at a smaller cosine than the first, a face's triangles may lie on either side of its rim. Below the second, it
// is not even known which side the face is on.
constexpr double grazing_cosine = 0.25;
constexpr double edge_on_cosine = 0.05;
// Rims that are this share of the gap apart get a bridge. Ribbons would cover five times that, but gaps are sampled.
constexpr double bridged_share = 0.1;
constexpr int most_bridge_halvings = 60;
// In gaps between the rims. It reaches past the line where faces cross at 30° or more.
constexpr double slope_length = 2;

// 1 if the two faces' normals are on the same side of the surface, or else -1.
double winding_of(const Stitch& stitch) { return stitch.from.y > stitch.to.y ? 1 : -1; }

class RibbonPlanner {
 public:
  RibbonPlanner(const Model& model, const View& view, double gap, const std::function<void(const Ribbon&)>& visit)
      : model_(model),
        rims_(model.sewing().rims()),
        view_(view),
        gap_(gap),
        visit_(visit),
        closest_(Splitter::closest_depth(model, view)),
        tracer_(view, trace_share * gap, closest_) {}

  void add(const Stitch& stitch) {
    const auto is_shown = [&](Index rim) { return rim == no_index || !model_.object(rims_[rim].object).hidden; };
    if (!is_shown(stitch.rims[0]) || !is_shown(stitch.rims[1]) || (!stitch.is_shared() && !stitch.collapsed)) return;
    for (int own = 0; own < (stitch.is_shared() ? 2 : 1); ++own) {
      tracer_.trace(rims_[stitch.rims[own]], stitch.from[own], stitch.to[own],
                    [&](const RimPoint& a, const RimPoint& b) {
                      if (!is_far_side_of_outline(stitch, own, a) || !is_far_side_of_outline(stitch, own, b))
                        add_ribbon(a, b);
                    });
    }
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

  // Where one face turns its back and the other its front, both lie on one side of the edge and no crack can open.
  bool is_far_side_of_outline(const Stitch& stitch, int own, const RimPoint& point) const {
    const Vec3 eye = towards_eye(point.position);
    if (!stitch.is_shared() || glm::dot(point.normal, eye) >= 0) return false;
    return winding_of(stitch) *
               glm::dot(rims_[stitch.rims[1 - own]].at(roughly_beside(rims_, stitch, own, point.t)).normal, eye) >
           0;
  }

  void add_ribbon(const RimPoint& from, const RimPoint& to) {
    const Vec3 chord = to.position - from.position;
    Ribbon ribbon{{}, {from.normal, to.normal}, {from.uv, to.uv}, from.patch};
    const Vec3 middle_eye = towards_eye(from.position + chord / 2.0);
    const Vec2 facing(glm::dot(from.normal, middle_eye), glm::dot(to.normal, middle_eye));
    const double cosine = facing.x * facing.y < 0 ? 0 : std::min(std::abs(facing.x), std::abs(facing.y));
    // Across the chord on screen, and towards the face unless that is seen edge on.
    Vec3 across = unit_or_zero(glm::cross(middle_eye, chord));
    across = glm::dot(across, from.inward() + to.inward()) < 0 ? -across : across;
    const double outer = (cosine < grazing_cosine ? 1 - trace_share : overlap_share) * gap_;
    // Into its face it covers the gap, its own error, and snapping.
    const double inner = cosine < edge_on_cosine ? outer : (1 + trace_share) * gap_ + snapping_pixels;
    const Vec3 ahead = unit_or_zero(chord - glm::dot(chord, middle_eye) * middle_eye);
    for (const int end : {0, 1}) {
      const Vec3& point = (end == 0 ? from : to).position;
      const double pixel = 1 / view_.pixels_per_unit(std::max(view_.depth(point), closest_));
      const Vec3 root =
          point + pixel * gap_ *
                      ((2 * end - 1) * overlap_share * ahead - (facing[end] < 0 ? sunk_share : 0) * towards_eye(point));
      ribbon.corners[2 * end] = root + pixel * inner * across;
      ribbon.corners[2 * end + 1] = root - pixel * outer * across;
    }
    visit_(ribbon);
  }

  bool is_visible_gap(const Box& box, double width) const {
    return width * tracer_.magnification(box) > bridged_share * gap_ && tracer_.shows(box);
  }

  // It has no side of its own, and takes after the face that turns its front most towards the eye.
  void add_bridge(const std::array<Vec3, 4>& corners, const std::array<RimPoint, 4>& ends) {
    const Vec3 eye = towards_eye(corners[0]);
    const int k = glm::dot(ends[0].normal, eye) >= glm::dot(ends[1].normal, eye) ? 0 : 1;
    visit_({corners, {ends[k].normal, ends[k + 2].normal}, {ends[k].uv, ends[k + 2].uv}, ends[k].patch});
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
      const Vec3 outward = winding_of(stitch) * base.normal;
      shows = shows || (glm::dot(tip.normal, eye) < 0 && glm::dot(outward, eye) > 0 &&
                        glm::dot(tip.position - base.position, outward) > 0);
      // A gap wider and nearer, so as to cover the tip's own triangles and ribbon.
      const Vec3 onward = unit_or_zero(glm::dot(tip.inward(), eye) * eye - tip.inward());
      corners[end] = tip.position + gap_ * view_.pixel_size(tip.position) * (onward + sunk_share * eye);
      corners[end + 1] = base.position + slope_length * glm::distance(tip.position, base.position) * base.inward();
    }
    const RimPoint& from = ends[1 - own];
    const RimPoint& to = ends[3 - own];
    if (shows) visit_({corners, {from.normal, to.normal}, {from.uv, to.uv}, from.patch});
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
  const std::function<void(const Ribbon&)>& visit_;
  double closest_;
  RimTracer tracer_;
};

}  // namespace

GapLimit plan_ribbons(const Model& model, const View& view, double gap,
                      const std::function<void(const Ribbon&)>& visit) {
  RibbonPlanner planner(model, view, gap, visit);
  for (const Stitch& stitch : model.sewing().stitches()) planner.add(stitch);
  return planner.limit;
}

}  // namespace patchlab
