#include "patchlab/io/step/tracing.h"

#include "patchlab/geometry/bounds.h"
#include "patchlab/geometry/construct/fit.h"
#include "patchlab/geometry/construct/interpolation.h"

namespace patchlab::step {
namespace {

// A fit is held to this share of the file's uncertainty, or of the edge's own height above the surface.
constexpr double well_within = 0.1;
// But never to less than the first of these shares of the face, and always to the second.
constexpr double finest_share = 1e-9;
constexpr double coarsest_share = 1e-7;

// One segment of a thread may go right round. Samples must be close enough for each to lead to the next.
void append_gentle(const Bezier& segment, int halvings_left, std::vector<Bezier>& parts) {
  constexpr double most_detour = 1.5;  // of its control polygon, against its chord; a quarter circle's is 1.41
  double length = 0;
  for (int k = 0; k < segment.degree(); ++k)
    length += glm::distance(cartesian(segment.points[k]), cartesian(segment.points[k + 1]));
  if (halvings_left == 0 ||
      length <= most_detour * glm::distance(cartesian(segment.points.front()), cartesian(segment.points.back())))
    return parts.push_back(segment);
  const auto [first, second] = split(segment, 0.5);
  append_gentle(first, halvings_left - 1, parts);
  append_gentle(second, halvings_left - 1, parts);
}

std::vector<Bezier> gentle_parts(std::span<const Bezier> segments) {
  constexpr int most_halvings = 5;
  std::vector<Bezier> parts;
  for (const Bezier& segment : segments) append_gentle(segment, most_halvings, parts);
  return parts;
}

// Where an edge passes through a pole its image jumps, so it is cut there.
std::vector<std::vector<Bezier>> cut_at_poles(const std::vector<Bezier>& segments, std::span<const Pole> poles,
                                              double reach) {
  const auto is_at = [&](const Vec4& end, const Pole& pole) {
    return glm::distance(cartesian(end), pole.point) <= reach;
  };
  std::vector<std::vector<Bezier>> runs(1);
  std::vector<Bezier> left(segments.rbegin(), segments.rend());
  bool has_left_pole = false;
  while (!left.empty()) {
    Bezier segment = std::move(left.back());
    left.pop_back();
    for (const Pole& pole : poles) {
      if (is_at(segment.points.front(), pole) || is_at(segment.points.back(), pole) ||
          !hull_box(as_patch(segment)).grown(reach).contains(pole.point))
        continue;
      auto [before, after] = split(segment, closest_parameter(segment, pole.point));
      if (!is_at(before.points.back(), pole)) continue;
      segment = std::move(before);
      left.push_back(std::move(after));
    }
    const auto touches = [&](const Vec4& p) {
      return std::ranges::any_of(poles, [&](const Pole& pole) { return is_at(p, pole); });
    };
    // What stays within reach of the pole says nothing of its direction.
    if (std::ranges::all_of(segment.points, touches) && hull_box(as_patch(segment)).diagonal() <= 4 * reach) continue;
    if (has_left_pole && touches(segment.points.front())) runs.emplace_back();
    has_left_pole = true;
    runs.back().push_back(std::move(segment));
  }
  std::erase_if(runs, [](const std::vector<Bezier>& run) { return run.empty(); });
  return runs;
}

}  // namespace

Tracer::Tracer(const Surface& surface, const Box& box, double uncertainty) : surface_(surface) {
  constexpr double rounding = 1e-13;  // of a coordinate
  // Shares of the face: an edge that comes within the first of a pole reaches it, and none that stays beyond the
  // second.
  constexpr double least_reach = 1e-6;
  constexpr double most_reach = 1e-4;
  const double size = box.diagonal();
  tolerance_ = std::clamp(well_within * uncertainty, finest_share * size, coarsest_share * size) +
               rounding * max_norm(box.centre());
  pole_reach_ = std::clamp(uncertainty / well_within, least_reach * size, most_reach * size);
}

void Tracer::trace(const FaceEdge& edge, std::vector<TracedCurve>& loop) {
  const std::size_t first = loop.size();
  if (surface_.flattening) {
    flatten(edge, loop);
  } else if (surface_.poles.empty()) {
    trace_between_poles(gentle_parts(edge.segments), 0, loop);
  } else {
    // A small circle about a pole does not reach it.
    constexpr double share_of_edge = 0.02;
    const double reach = std::min(pole_reach_, share_of_edge * box_of(edge.segments).diagonal());
    for (const std::vector<Bezier>& run : cut_at_poles(gentle_parts(edge.segments), surface_.poles, reach))
      trace_between_poles(run, reach, loop);
  }
  if (first == loop.size()) return;
  for (std::size_t k = first; k < loop.size(); ++k) loop[k].number = edge.number;
  widest_gap_ = std::max({widest_gap_, glm::distance(surface_.at(surface_.clamped(loop[first].start())), edge.start),
                          glm::distance(surface_.at(surface_.clamped(loop.back().stop())), edge.stop)});
}

void Tracer::flatten(const FaceEdge& edge, std::vector<TracedCurve>& loop) {
  TracedCurve& curve = loop.emplace_back(TracedCurve{edge.segments});
  for (Bezier& segment : curve.segments) {
    for (Vec4& p : segment.points) p = surface_.flattening.value() * p;
    for (const double t : {0.0, 0.3, 0.7}) widest_gap_ = std::max(widest_gap_, std::abs(evaluate(segment, t).z));
    for (Vec4& p : segment.points) p.z = 0;
  }
}

Tracer::Sample Tracer::sample(const Bezier& segment, double t, const std::optional<Vec2>& near) const {
  const Vec3 point = evaluate(segment, t);
  const Vec2 uv = surface_.foot(point, near);
  const Vec3 on_surface = surface_.at(uv);
  const Vec2 within = surface_.clamped(uv);
  const double height = glm::distance(point, within == uv ? on_surface : surface_.at(within));
  if (!std::isfinite(height + uv.x + uv.y)) throw Error("one of its edges does not lie on its surface");
  return {uv, on_surface, height};
}

// At a pole one parameter has no value of its own. It takes its limit along the edge.
const Pole* Tracer::move_to_pole(const Bezier& segment, bool at_stop, double reach, Samples& samples) {
  Sample& end = at_stop ? samples.back() : samples.front();
  const Vec2 inner = samples[at_stop ? degree - 1 : 1].uv;
  const Pole* found = nullptr;
  for (const Pole& pole : surface_.poles) {
    // The two poles of a torus that touches its axis are one point.
    const double share = surface_.domain.local(inner)[pole.across];
    if (glm::distance(end.on_surface, pole.point) <= reach && (found == nullptr || pole.is_high == (share > 0.5)))
      found = &pole;
  }
  if (found == nullptr) return nullptr;
  constexpr double step = 0.005;  // of the segment's parameter
  const Vec2 farther = sample(segment, at_stop ? 1 - 2 * step : 2 * step, inner).uv;
  end.uv = surface_.clamped(2.0 * sample(segment, at_stop ? 1 - step : step, farther).uv - farther);
  end.uv[found->across] = (found->is_high ? surface_.domain.max : surface_.domain.min)[found->across];
  miss_at_pole_ = std::max(miss_at_pole_, glm::distance(end.on_surface, found->point));
  end.on_surface = surface_.at(end.uv);
  return found;
}

void Tracer::trace_between_poles(std::span<const Bezier> run, double reach, std::vector<TracedCurve>& loop) {
  // An edge that lies on its surface needs far fewer halvings than these.
  constexpr std::size_t halvings_for_an_edge = 128;
  constexpr std::size_t halvings_for_a_segment = 8;
  halvings_left_ = halvings_for_an_edge + halvings_for_a_segment * run.size();
  miss_at_pole_ = 0;
  std::optional<Vec2> near;
  if (!loop.empty()) near = loop.back().stop();
  std::vector<Samples> all(run.size());
  for (std::size_t s = 0; s < run.size(); ++s) {
    for (int k = 0; k <= degree; ++k) {
      all[s][k] = k == 0 && s > 0 ? all[s - 1].back() : sample(run[s], chebyshev_place(k, degree), near);
      near = all[s][k].uv;
      widest_gap_ = std::max(widest_gap_, all[s][k].height);
    }
  }
  TracedCurve curve;
  curve.start_pole = move_to_pole(run.front(), false, reach, all.front());
  curve.stop_pole = move_to_pole(run.back(), true, reach, all.back());
  if (std::optional<Bezier> line = straight_image(all, box_of(run).diagonal())) {
    curve.segments.push_back(std::move(*line));
  } else {
    for (std::size_t s = 0; s < run.size(); ++s) fit(run[s], {0, 1}, all[s], curve.segments);
  }
  loop.push_back(std::move(curve));
}

// An edge that is as near to a line along u or v as it is to the surface at all is meant to be that line.
std::optional<Bezier> Tracer::straight_image(std::span<const Samples> all, double size) {
  constexpr double most_share = 1e-4;  // of the edge's size
  double height = miss_at_pole_;
  for (const Samples& samples : all) height = std::max(height, std::ranges::max(samples, {}, &Sample::height).height);
  const double allowed = std::max(tolerance_, std::min(2 * height, most_share * size));
  const Vec2 middle = surface_.clamped(all[all.size() / 2][degree / 2].uv);
  const auto on_line = [&](Vec2 uv, int d, double level) {
    uv[d] = level;
    return uv;
  };
  for (const int d : {0, 1}) {
    // Such edges often run along the border, where they should then lie to the bit.
    constexpr double near_border = 1e-3;
    const double share = surface_.domain.local(middle)[d];
    const bool is_near_border = std::abs(share - std::round(share)) < near_border;
    for (const double level : {is_near_border ? surface_.domain.at(Vec2(std::round(share)))[d] : infinity, middle[d]}) {
      double furthest = std::isfinite(level) ? 0 : infinity;
      for (std::size_t k = 0; k < all.size() * (degree + 1) && furthest <= allowed; ++k) {
        const Sample& s = all[k / (degree + 1)][k % (degree + 1)];
        furthest = std::max(furthest, glm::distance(surface_.at(on_line(s.uv, d, level)), s.on_surface));
      }
      // A helix's samples could be whole turns apart.
      const Vec2 start = all.front().front().uv;
      const Vec2 stop = all.back().back().uv;
      if (furthest > allowed || (surface_.period[d] > 0 && std::abs(stop[d] - start[d]) > 0.75 * surface_.period[d]))
        continue;
      widest_gap_ = std::max(widest_gap_, height + furthest);
      return Bezier{{Vec4(on_line(start, d, level), 0, 1), Vec4(on_line(stop, d, level), 0, 1)}};
    }
  }
  return std::nullopt;
}

// `samples` are of this range of the segment's parameter.
void Tracer::fit(const Bezier& segment, const Vec2& range, const Samples& samples, std::vector<Bezier>& fitted) {
  constexpr double shortest_range = 1e-5;
  const double height = std::ranges::max(samples, {}, &Sample::height).height;
  const double allowed = std::max({tolerance_, well_within * height, miss_at_pole_});
  const auto error_of = [&](const Bezier& curve, double k, const Sample& s) {
    return glm::distance(surface_.at(evaluate(curve, chebyshev_place(k, degree))), s.on_surface);
  };
  std::array<Vec3, degree + 1> values{};
  for (int k = 0; k <= degree; ++k) values[k] = {samples[k].uv, 0};
  Bezier curve = interpolated(std::array{values[0], values[2], values[4], values[6]});
  double error =
      std::max({error_of(curve, 1, samples[1]), error_of(curve, 3, samples[3]), error_of(curve, 5, samples[5])});
  if (!(error <= allowed)) {
    curve = interpolated(values);
    error = 0;
    for (int k = 0; k < degree; ++k) {
      const double t = std::lerp(range.x, range.y, chebyshev_place(k + 0.5, degree));
      error = std::max(error, error_of(curve, k + 0.5, sample(segment, t, samples[std::max(k, 1)].uv)));
    }
  }
  if (error <= allowed || halvings_left_ == 0 || range.y - range.x < shortest_range) {
    widest_gap_ = std::max(widest_gap_, height + error);
    return fitted.push_back(std::move(curve));
  }
  --halvings_left_;
  const double middle = (range.x + range.y) / 2;
  for (const bool is_second : {false, true}) {
    const Vec2 half = is_second ? Vec2(middle, range.y) : Vec2(range.x, middle);
    Samples finer{};
    finer.front() = samples[is_second ? degree / 2 : 0];
    finer.back() = samples[is_second ? degree : degree / 2];
    // Outwards from the middle, since an end may be at a pole.
    const int way = is_second ? 1 : -1;
    for (int k = is_second ? 1 : degree - 1; k > 0 && k < degree; k += way)
      finer[k] = sample(segment, std::lerp(half.x, half.y, chebyshev_place(k, degree)), finer[k - way].uv);
    fit(segment, half, finer, fitted);
  }
}

}  // namespace patchlab::step
