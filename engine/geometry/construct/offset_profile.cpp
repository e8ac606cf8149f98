#include "patchlab/geometry/construct/offset_profile.h"

#include <optional>

#include "patchlab/geometry/construct/conic.h"
#include "patchlab/geometry/construct/fit.h"
#include "patchlab/geometry/placed_error.h"
#include "patchlab/geometry/trim/arc.h"

namespace patchlab {
namespace {

// In radians: a tenth of a degree, up to which seams count as smooth. The offset's ends then only slide along it.
constexpr double least_corner = to_radians(0.1);
constexpr double reversal = to_radians(179);
constexpr int leg_steps = 32;           // samples of each leg
constexpr int widest_overlap = 8;       // in legs, on either side of a corner
constexpr double clear_share = 0.9999;  // of the distance, which a point of the true offset keeps from the profile
constexpr double least_leg_share = 1e-9;

// A stem is a waist this much narrower than the bowl above it, and than the foot below.
constexpr double bowl_to_stem = 3;
constexpr double foot_to_stem = 1.25;

Vec3 left_of(const Vec3& v) { return {-v.y, v.x, 0}; }
double turn_between(const Vec3& a, const Vec3& b) { return std::atan2(cross(Vec2(a), Vec2(b)), glm::dot(a, b)); }
Bezier single_point(const Vec3& p) { return {{Vec4(p, 1)}}; }

// The untrimmed offset is a chain of legs, and its parameter runs from 0 to their number.
struct Leg {
  Bezier curve;                // a segment of the profile, or an arc of the offset itself
  std::optional<Vec3> corner;  // about which that arc turns
};

class Offsetter {
 public:
  explicit Offsetter(const OffsetProfile& profile) : profile_(profile), distance_(profile.distance) {
    const std::vector<Bezier>& segments = profile.segments;
    if (profile.on_axis[0]) close_on_axis(segments.front(), 0);
    for (std::size_t i = 0; i < segments.size(); ++i) {
      legs_.push_back({segments[i]});
      if (i + 1 == segments.size() && !profile.is_loop) break;
      const Bezier& next = segments[(i + 1) % segments.size()];
      const double turn = turn_between(tangent(segments[i], 1), tangent(next, 0));
      if (std::abs(turn) <= least_corner) continue;
      if (std::abs(turn) > reversal) refuse_crossing_wall(evaluate(next, 0));
      if (turn * distance_ > 0) {
        overlaps_.push_back(end());
      } else {
        add_arc(evaluate(next, 0), step(segments[i], 1), step(next, 0));
      }
    }
    if (profile.on_axis[1]) close_on_axis(segments.back(), 1);
  }

  std::vector<FacingCurves> finish() {
    std::vector<FacingCurves> pieces;
    Vec2 kept(0, end());
    const std::optional<double> bottom = profile_.fills_stem ? bottom_of_bowl() : std::nullopt;
    if (bottom) {
      kept.x = *bottom;
      append_floor(*bottom, pieces);
    } else if (profile_.on_axis[0]) {
      kept.x = leaving_axis(0, 1);
    }
    if (profile_.on_axis[1]) kept.y = leaving_axis(end(), -1);
    // A loop's last corner may reach round to its start.
    if (profile_.is_loop && !overlaps_.empty()) {
      kept.x = cut_at(overlaps_.back()).y - end();
      kept.y = kept.x + end();
    }
    if (!(kept.x < kept.y)) refuse_crossing_wall(at(kept.x));
    double reached = kept.x;
    if (!bottom && !profile_.is_loop) append_cut(0, reached, pieces);
    for (const double corner : overlaps_) {
      if (corner <= reached || corner >= kept.y) continue;
      const Vec2 cut = cut_at(corner);
      if (cut.x < reached - least_leg_share || cut.y > kept.y + least_leg_share) refuse_crossing_wall(at(cut.x));
      append_kept(reached, cut.x, pieces);
      append_cut(cut.x, cut.y, pieces);
      reached = cut.y;
    }
    append_kept(reached, kept.y, pieces);
    if (!profile_.is_loop) append_cut(kept.y, end(), pieces, kept.y);
    return pieces;
  }

 private:
  double end() const { return static_cast<double>(legs_.size()); }
  Vec3 step(const Bezier& segment, double t) const { return distance_ * left_of(heading(segment, t)); }

  const Leg& leg(double number) const {
    const auto count = static_cast<int>(legs_.size());
    return legs_[(static_cast<int>(number) % count + count) % count];
  }
  Vec3 on(const Leg& own, double t) const {
    return evaluate(own.curve, t) + (own.corner ? Vec3(0) : step(own.curve, t));
  }
  double leg_at(double s) const { return profile_.is_loop ? std::floor(s) : std::clamp(std::floor(s), 0.0, end() - 1); }
  Vec3 at(double s) const { return on(leg(leg_at(s)), s - leg_at(s)); }
  Vec3 own_at(double s) const { return leg(leg_at(s)).corner.value_or(evaluate(leg(leg_at(s)).curve, s - leg_at(s))); }

  void add_arc(const Vec3& corner, const Vec3& from, const Vec3& to) {
    for (Bezier& arc : circular_arc(corner, {0, 0, 1}, corner + from, to_degrees(turn_between(from, to))))
      legs_.push_back({std::move(arc), corner});
  }

  // If the offset of this end stops short of the axis.
  void close_on_axis(const Bezier& segment, double t) {
    const Vec3 own = step(segment, t);
    if (own.x <= least_corner * std::abs(distance_)) return;
    const Vec3 pole(0, std::copysign(distance_, (t - 0.5) * tangent(segment, t).y), 0);
    add_arc(evaluate(segment, t), t == 0 ? pole : own, t == 0 ? own : pole);
  }

  bool is_clear(const Vec3& p) const {
    const double least = clear_share * std::abs(distance_);
    return std::ranges::none_of(profile_.segments, [&](const Bezier& segment) {
      return box_of({&segment, 1}).grown(least).contains(p) &&
             glm::distance(evaluate(segment, closest_parameter(segment, p)), p) < least;
    });
  }

  // Between a parameter at which the offset is beyond the axis and one at which it is not.
  double on_axis_between(double beyond, double within) const {
    for (int k = 0; k < std::numeric_limits<double>::digits; ++k) {
      const double middle = (beyond + within) / 2;
      (at(middle).x < 0 ? beyond : within) = middle;
    }
    return within;
  }

  // Going this way from an end, where the true offset sets out from the axis.
  double leaving_axis(double start, double way) const {
    if (std::abs(at(start).x) <= least_corner * std::abs(distance_) && is_clear(at(start))) return start;
    for (int k = 0; k < leg_steps * std::ssize(legs_); ++k) {
      const double from = start + way * k / leg_steps;
      const double to = from + way / leg_steps;
      if (!(at(from).x < 0 && at(to).x >= 0)) continue;
      const double found = on_axis_between(from, to);
      if (at(found).x <= sampled_fit * profile_.size && is_clear(at(found))) return found;
    }
    refuse_crossing_wall(at(start));
  }

  // Newton's method for a parameter before the corner and one after it that give the same point of the true offset.
  std::optional<Vec2> meeting(double corner, Vec2 s) const {
    constexpr int most_steps = 30;
    constexpr double h = 1e-7;
    constexpr double rounding = 1e-11;
    for (int k = 0; k < most_steps && std::abs(s.y - s.x) < 4 * widest_overlap; ++k) {
      const Vec2 miss(at(s.y) - at(s.x));
      if (glm::length(miss) <= rounding * profile_.size) {
        const bool is_within = profile_.is_loop ? s.y - s.x < end() : s.x >= 0 && s.y <= end();
        return is_within && is_clear(at(s.x)) ? std::optional(s) : std::nullopt;
      }
      const Vec2 before = Vec2(at(s.x) - at(s.x - h)) / h;
      const Vec2 after = Vec2(at(s.y + h) - at(s.y)) / h;
      s += Vec2(cross(miss, after), cross(miss, before)) / cross(before, after);
      s = {std::min(s.x, corner - h), std::max(s.y, corner + h)};
    }
    return std::nullopt;
  }

  // The range of parameters that an overlapping corner takes out.
  Vec2 cut_at(double corner) const {
    constexpr double nearby = 1e-3;
    if (const std::optional<Vec2> found = meeting(corner, {corner - nearby, corner + nearby})) return *found;
    // Failing that, from each pair of places along the legs, the nearest to the corner first.
    constexpr int starts = 4;  // on each leg
    const int reach = starts * std::min(widest_overlap, static_cast<int>(legs_.size()));
    for (int sum = 0; sum < reach; ++sum) {
      for (int back = 0; back <= sum; ++back) {
        const Vec2 start = corner + Vec2(-back - 0.5, sum - back + 0.5) / (1.0 * starts);
        if (const std::optional<Vec2> found = meeting(corner, start)) return *found;
      }
    }
    refuse_crossing_wall(at(corner));
  }

  std::optional<int> stem_among(std::span<const Vec3> own) const {
    const auto volume = [&](int from, int to) {
      double sum = 0;
      for (int k = from; k < to; ++k) sum += own[k].x * own[k].x * (own[k + 1].y - own[k].y);
      return std::abs(sum);
    };
    const int last = static_cast<int>(own.size()) - 1;
    double bowl = 0;
    std::optional<int> waist;
    for (int k = last; k >= 0; --k) {
      if (waist && own[k].x > foot_to_stem * own[*waist].x)
        return volume(0, *waist) < volume(*waist, last) ? waist : std::nullopt;
      bowl = std::max(bowl, own[k].x);
      if (bowl_to_stem * own[k].x < bowl && (!waist || own[k].x < own[*waist].x)) waist = k;
    }
    return std::nullopt;
  }

  // Where the wall leaves the profile to close above a stem: at the flattest place of the bowl, if it gets that far.
  std::optional<double> bottom_of_bowl() const {
    std::vector<Vec3> own;
    for (int k = 0; k <= leg_steps * std::ssize(legs_); ++k) own.push_back(own_at(1.0 * k / leg_steps));
    const std::optional<int> waist = stem_among(own);
    if (!waist) return std::nullopt;
    const auto is_narrower = [](const Vec3& a, const Vec3& b) { return a.x < b.x; };
    const auto widest = std::max_element(own.begin() + *waist, own.end(), is_narrower) - own.begin();
    const auto flatness = [&](double s) { return std::abs(at(s).y - own_at(s).y); };
    double bottom = 1.0 * *waist / leg_steps;
    for (int k = *waist + 1; k < widest && own[k].x < own[widest].x / foot_to_stem; ++k) {
      if (flatness(1.0 * k / leg_steps) > flatness(bottom) + least_leg_share * profile_.size)
        bottom = 1.0 * k / leg_steps;
    }
    if (at(bottom).x > 0) return bottom;
    while (bottom < end() && at(bottom).x <= 0) bottom += 1.0 / leg_steps;
    if (bottom >= end()) refuse_crossing_wall(at(end()));
    return on_axis_between(bottom - 1.0 / leg_steps, bottom);
  }

  // The sphere that touches the wall there.
  void append_floor(double bottom, std::vector<FacingCurves>& pieces) const {
    const Vec3 p = at(bottom);
    if (p.x <= sampled_fit * profile_.size) return;
    const Vec3 inward = unit_or_zero(p - own_at(bottom));
    const double half_tilt = std::atan2(std::max(-inward.x, 0.0), std::abs(inward.y)) / 2;
    const double leg_length = p.x / (2 * std::pow(std::cos(half_tilt), 2));
    const double y = p.y - std::copysign(p.x * std::tan(half_tilt), inward.y);
    pieces.push_back({single_point(own_at(bottom)), conic({0, y, 0}, {leg_length, y, 0}, p, std::cos(half_tilt))});
  }

  template <class Visit>
  void for_each_leg(double from, double to, Visit visit) const {
    for (auto number = static_cast<int>(std::floor(from)); number < to; ++number) {
      const Vec2 range = glm::clamp(Vec2(from, to) - 1.0 * number, 0.0, 1.0);
      if (range.y - range.x > least_leg_share) visit(leg(number), range.x, range.y);
    }
  }

  void append_cut(double from, double to, std::vector<FacingCurves>& pieces, std::optional<double> tip = {}) const {
    for_each_leg(from, to, [&](const Leg& own, double a, double b) {
      if (!own.corner) pieces.push_back({subcurve(own.curve, a, b), single_point(at(tip.value_or(to)))});
    });
  }

  void append_kept(double from, double to, std::vector<FacingCurves>& pieces) const {
    for_each_leg(from, to, [&](const Leg& own, double a, double b) {
      if (own.corner) return pieces.push_back({single_point(*own.corner), subcurve(own.curve, a, b)});
      // Past the centre of curvature the offset runs backwards, and so does a profile that retraces itself.
      for (int k = 0; k < leg_steps; ++k) {
        const double t = std::lerp(a, b, (k + 0.5) / leg_steps);
        if (glm::dot(curvature_vector(own.curve, t), step(own.curve, t)) >= 1) refuse_crossing_wall(on(own, t));
        const auto heading_at = [&](int place) { return heading(own.curve, std::lerp(a, b, 1.0 * place / leg_steps)); };
        if (angle_between(heading_at(k), heading_at(k + 1)) > reversal) refuse_crossing_wall(evaluate(own.curve, t));
      }
      const auto displacement = [&](double t) { return std::vector{step(own.curve, t)}; };
      for (const FittedPiece& piece : fit_along(own.curve, a, b, displacement, sampled_fit * profile_.size))
        pieces.push_back({subcurve(own.curve, piece.from, piece.to), piece.displaced({1})});
    });
  }

  const OffsetProfile& profile_;
  double distance_;
  std::vector<Leg> legs_;
  std::vector<double> overlaps_;  // the parameters of corners at which the legs cross
};

void move_end(Vec4& end, const Vec3& to) { end = Vec4(end.w * to, end.w); }

}  // namespace

void refuse_crossing_wall(const Vec3& place) { throw PlacedError("the wall would cross itself", place); }

std::vector<FacingCurves> offset_of(const OffsetProfile& profile) {
  std::vector<FacingCurves> pieces = Offsetter(profile).finish();
  // The pieces miss each other, and the axis, by what counts as no corner.
  if (profile.on_axis[0]) pieces.front().offset.points.front().x = 0;
  for (std::size_t k = 1; k < pieces.size(); ++k)
    move_end(pieces[k].offset.points.front(), cartesian(pieces[k - 1].offset.points.back()));
  const Vec3 last = cartesian(pieces.back().offset.points.back());
  const Vec3 wanted = profile.is_loop      ? cartesian(pieces.front().offset.points.front())
                      : profile.on_axis[1] ? Vec3(0, last.y, 0)
                                           : last;
  for (std::size_t k = pieces.size(); k-- > 0;) {
    move_end(pieces[k].offset.points.back(), wanted);
    if (pieces[k].offset.degree() > 0) break;
  }
  return pieces;
}

}  // namespace patchlab
