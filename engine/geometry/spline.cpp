#include "patchlab/geometry/spline.h"

#include <string>

#include "patchlab/geometry/error.h"

namespace patchlab {
namespace {

int point_count(const Spline& spline) { return static_cast<int>(spline.points.size()); }

// The points of a Bézier chain, counting the one that closes a loop even where it is left out.
int chain_length(const Spline& spline) {
  const int count = point_count(spline);
  if (!spline.closed || count == 0) return count;
  const bool repeats_first = count > 1 && spline.points.front().position == spline.points.back().position;
  const bool whole = spline.degree == 0 || (count - 1) % spline.degree == 0;
  return repeats_first && whole ? count : count + 1;
}

// Wraps around a loop. Beyond an open end it reflects the end's neighbour, which aims the end tangent along the chord.
Vec4 point_at(const Spline& spline, int i) {
  const int count = point_count(spline);
  if (spline.closed) return homogeneous(spline.points[(i + count) % count]);
  if (i < 0) return 2.0 * point_at(spline, 0) - point_at(spline, 1);
  if (i >= count) return 2.0 * point_at(spline, count - 1) - point_at(spline, count - 2);
  return homogeneous(spline.points[i]);
}

bool is_sharp(const Spline& spline, int i) { return !spline.sharp.empty() && spline.sharp[i % spline.sharp.size()]; }

struct Tangents {
  Vec4 incoming;
  Vec4 outgoing;
};

Tangents tangents_at(const Spline& spline, int i) {
  const Vec4 a = point_at(spline, i) - point_at(spline, i - 1);
  const Vec4 d = point_at(spline, i + 1) - point_at(spline, i);
  if (is_sharp(spline, i)) return {a, d};
  if (spline.basis == Basis::catmull_rom && spline.centripetal) {
    const double before = std::sqrt(glm::length(a));
    const double after = std::sqrt(glm::length(d));
    if (before == 0 || after == 0) return {a, d};  // a repeated point makes a corner
    const Vec4 velocity = (a * (after / before) + d * (before / after)) / (before + after);
    return {velocity * before, velocity * after};
  }
  const bool tuned = spline.basis == Basis::tcb && !spline.tcb.empty();
  const auto [t, c, b] = tuned ? spline.tcb[i % spline.tcb.size()] : Tcb{};
  return {(1 - t) / 2 * ((1 - c) * (1 + b) * a + (1 + c) * (1 - b) * d),
          (1 - t) / 2 * ((1 + c) * (1 + b) * a + (1 - c) * (1 - b) * d)};
}

Bezier interpolating_segment(const Spline& spline, int i) {
  const Vec4 from = point_at(spline, i);
  const Vec4 to = point_at(spline, i + 1);
  return {{from, from + tangents_at(spline, i).outgoing / 3.0, to - tangents_at(spline, i + 1).incoming / 3.0, to}};
}

Bezier bspline_segment(const Spline& spline, int i) {
  // As offsets from a point, so that repeated points give exactly that point.
  const auto towards = [&](int from, int to) { return point_at(spline, to) - point_at(spline, from); };
  const auto knot = [&](int k) {
    return point_at(spline, k) + (is_sharp(spline, k) ? Vec4(0) : (towards(k, k - 1) + towards(k, k + 1)) / 6.0);
  };
  return {{knot(i + 1), point_at(spline, i + 1) + towards(i + 1, i + 2) / 3.0,
           point_at(spline, i + 2) + towards(i + 2, i + 1) / 3.0, knot(i + 2)}};
}

std::string points_needed(const Spline& spline) {
  const std::string has = ", but has " + std::to_string(point_count(spline));
  if (spline.basis == Basis::bezier && spline.degree > 0) {
    const int n = spline.degree;
    const int extra = spline.closed ? 0 : 1;
    return "a Bézier chain of degree " + std::to_string(n) + " needs " + std::to_string(n + extra) + ", " +
           std::to_string(2 * n + extra) + ", " + std::to_string(3 * n + extra) + "... points" + has;
  }
  if (spline.basis == Basis::bezier) return "a Bézier curve needs at least 2 points" + has;
  if (spline.closed) return "a closed spline needs at least 3 points" + has;
  if (spline.basis == Basis::bspline) return "a B-spline needs at least 4 points" + has;
  return (spline.guide_ends ? "a spline with guiding ends needs at least 4 points"
                            : "a spline needs at least 2 points") +
         has;
}

}  // namespace

int segment_degree(const Spline& spline) {
  if (spline.basis != Basis::bezier) return 3;
  return spline.degree > 0 ? spline.degree : std::max(1, chain_length(spline) - 1);
}

int segment_count(const Spline& spline) {
  const int count = point_count(spline);
  if (count < 2) return 0;
  if (spline.basis == Basis::bezier) {
    const int spans = chain_length(spline) - 1;
    return spans % segment_degree(spline) == 0 ? spans / segment_degree(spline) : 0;
  }
  if (spline.closed) return count >= 3 ? count : 0;
  return std::max(0, spline.basis == Basis::bspline || spline.guide_ends ? count - 3 : count - 1);
}

std::vector<Bezier> segments(const Spline& spline) {
  const int count = segment_count(spline);
  if (count == 0) throw Error(points_needed(spline));
  const int degree = segment_degree(spline);
  std::vector<Bezier> result(count);
  for (int s = 0; s < count; ++s) {
    if (spline.basis == Basis::bezier) {
      for (int k = 0; k <= degree; ++k) result[s].points.push_back(point_at(spline, s * degree + k));
    } else if (spline.basis == Basis::bspline) {
      result[s] = bspline_segment(spline, s);
    } else {
      result[s] = interpolating_segment(spline, spline.guide_ends && !spline.closed ? s + 1 : s);
    }
  }
  return result;
}

Spline chain_of(const std::vector<Bezier>& parts, bool closed) {
  Spline chain;
  for (const Bezier& part : parts) chain.degree = std::max(chain.degree, part.degree());
  for (const Bezier& part : parts) {
    const Bezier raised = elevated(part, chain.degree);
    // Scaling all weights of a segment leaves it unchanged, and lets it share its first point.
    const double scale = chain.points.empty() ? 1 : chain.points.back().weight / raised.points[0].w;
    for (int k = chain.points.empty() ? 0 : 1; k <= chain.degree; ++k) {
      chain.points.push_back(control_point(scale * raised.points[k]));
    }
  }
  chain.closed = closed;
  if (closed && !chain.points.empty()) {
    chain.points.back().position = chain.points.front().position;
    if (chain.points.back() == chain.points.front() && chain.points.size() > 2) chain.points.pop_back();
  }
  return chain;
}

std::pair<int, double> locate(double t, int count) {
  const double scaled = std::clamp(t, 0.0, 1.0) * count;
  const int segment = std::min(static_cast<int>(scaled), count - 1);
  return {segment, scaled - segment};
}

}  // namespace patchlab
