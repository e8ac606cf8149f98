#include "patchlab/geometry/construct/path_frames.h"

#include "patchlab/geometry/construct/fit.h"
#include "patchlab/geometry/placed_error.h"
#include "patchlab/geometry/query/line_rule.h"

namespace patchlab {
namespace {

// The error of a step falls with the fifth power of its turn.
constexpr double widest_station_turn = to_radians(3);
constexpr int least_stations = 8;
constexpr int most_station_halvings = 24;
constexpr double sharpest_mitre = to_radians(170);  // it reaches over eleven times as far out as the profile
constexpr double unseen_angle = 1e-12;

[[noreturn]] void refuse_reversal(const Vec3& place) { throw PlacedError("the path turns back on itself", place); }

// By the least rotation that takes one tangent to the other.
Vec3 turned_along(const Vec3& v, const Vec3& from, const Vec3& to) {
  return v - glm::dot(v, to) / (1 + glm::dot(from, to)) * (from + to);
}

}  // namespace

PathFrames::Station PathFrames::advanced(const Bezier& segment, const Station& from, double t) const {
  const Vec3 middle = heading(segment, (from.t + t) / 2);
  const Vec3 last = heading(segment, t);
  // Richardson's extrapolation from one step and two.
  const Vec3 once = turned_along(from.y, from.tangent, last);
  const Vec3 twice = turned_along(turned_along(from.y, from.tangent, middle), middle, last);
  static const LineRule rule = line_rule(Nodes::gauss, 3);
  double length = from.length;
  for (std::size_t k = 0; k < rule.nodes.size(); ++k)
    length +=
        (t - from.t) * rule.weights[k] * glm::length(derivatives(segment, std::lerp(from.t, t, rule.nodes[k])).first);
  return {t, last, unit_or_zero(twice + (twice - once) / 3.0), length};
}

void PathFrames::add_stations(const Bezier& segment, double t, int halvings, std::vector<Station>& stations) const {
  const Station from = stations.back();
  const Vec3 middle = heading(segment, (from.t + t) / 2);
  if (angle_between(from.tangent, middle) + angle_between(middle, heading(segment, t)) <= widest_station_turn)
    return stations.push_back(advanced(segment, from, t));
  if (halvings == most_station_halvings) refuse_reversal(evaluate(segment, t));
  add_stations(segment, (from.t + t) / 2, halvings + 1, stations);
  add_stations(segment, t, halvings + 1, stations);
}

PathFrames::PathFrames(std::vector<Bezier> segments, bool is_loop, const Vec3& up) : segments_(std::move(segments)) {
  const Vec3 first_tangent = heading(segments_[0], 0);
  const Vec3 across = glm::cross(unit_or_zero(up), first_tangent);
  const Vec3 first_y = glm::length(across) > unseen_angle ? glm::cross(first_tangent, unit_or_zero(across))
                                                          : perpendicular(first_tangent);
  Station here{0, first_tangent, first_y, 0};
  const auto turn_into = [&](const Bezier& segment) {
    const Vec3 next = heading(segment, 0);
    if (angle_between(here.tangent, next) > sharpest_mitre) refuse_reversal(evaluate(segment, 0));
    mitres_.push_back(unit_or_zero(here.tangent + next));
    here = {0, next, turned_along(here.y, here.tangent, next), here.length};
  };
  for (const Bezier& segment : segments_) {
    turn_into(segment);
    std::vector<Station>& stations = stations_.emplace_back(1, here);
    for (int k = 1; k <= least_stations; ++k) add_stations(segment, 1.0 * k / least_stations, 0, stations);
    here = stations.back();
  }
  if (is_loop) {
    turn_into(segments_[0]);
    mitres_.front() = mitres_.back();
    const double missing = std::atan2(glm::dot(glm::cross(here.y, first_y), first_tangent), glm::dot(here.y, first_y));
    if (std::abs(missing) > unseen_angle) twist_ = missing / here.length;
  } else {
    mitres_.push_back(here.tangent);
  }
  for (std::size_t s = 0; s < segments_.size(); ++s) {
    const auto lean = [&](int end) {
      const auto [x, y, z] = upright(s, end);
      return -Vec2(glm::dot(x, mitres_[s + end]), glm::dot(y, mitres_[s + end])) / glm::dot(z, mitres_[s + end]);
    };
    leans_.push_back({lean(0), lean(1)});
  }
}

std::array<Vec3, 3> PathFrames::upright(std::size_t segment, double t) const {
  const std::vector<Station>& stations = stations_[segment];
  const auto after = std::partition_point(stations.begin() + 1, stations.end(), [&](auto& s) { return s.t <= t; });
  const Station here = advanced(segments_[segment], after[-1], t);
  const double angle = twist_ * here.length;
  const Vec3 y = std::cos(angle) * here.y + std::sin(angle) * glm::cross(here.tangent, here.y);
  return {glm::cross(y, here.tangent), y, here.tangent};
}

std::array<Vec3, 3> PathFrames::at(std::size_t segment, double t) const {
  const auto [x, y, z] = upright(segment, t);
  const Vec2 lean = glm::mix(leans_[segment][0], leans_[segment][1], t);
  const Vec3 tilt = glm::mix(mitres_[segment] - stations_[segment].front().tangent,
                             mitres_[segment + 1] - stations_[segment].back().tangent, t);
  return {x + lean.x * z, y + lean.y * z, z + tilt};
}

}  // namespace patchlab
