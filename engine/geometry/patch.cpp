#include "patchlab/geometry/patch.h"

#include "patchlab/geometry/scratch.h"

namespace patchlab {
namespace {

std::span<const Vec4> row_of(const Patch& patch, int j) {
  return std::span(patch.points).subspan(patch.index(0, j), patch.degree_u + 1);
}

// Applies a curve operation to every row.
template <class Operation>
Patch map_rows(const Patch& patch, Operation operation) {
  Patch result{0, patch.degree_v, {}};
  for (int j = 0; j <= patch.degree_v; ++j) {
    const std::span<const Vec4> row = row_of(patch, j);
    const Bezier mapped = operation(Bezier{{row.begin(), row.end()}});
    result.degree_u = mapped.degree();
    result.points.insert(result.points.end(), mapped.points.begin(), mapped.points.end());
  }
  return result;
}

}  // namespace

Vec3 evaluate(const Patch& patch, const Vec2& uv) {
  Scratch<Vec4> column(patch.degree_v + 1);
  for (int j = 0; j <= patch.degree_v; ++j) column[j] = de_casteljau(row_of(patch, j), uv.x);
  return cartesian(de_casteljau(column.span(), uv.y));
}

SurfaceJet derivatives(const Patch& patch, const Vec2& uv) {
  const int rows = patch.degree_v + 1;
  Scratch<Vec4> values(rows);
  Scratch<Vec4> firsts(rows);
  Scratch<Vec4> seconds(rows);
  for (int j = 0; j < rows; ++j) {
    const Jet<Vec4> row = homogeneous_jet(row_of(patch, j), uv.x);
    values[j] = row.value;
    firsts[j] = row.first;
    seconds[j] = row.second;
  }
  const auto [h, hv, hvv] = homogeneous_jet(values.span(), uv.y);
  const auto [hu, huv, huvv] = homogeneous_jet(firsts.span(), uv.y);
  const Vec4 huu = de_casteljau(seconds.span(), uv.y);

  // The quotient rule, from differentiating w S = N.
  SurfaceJet s{};
  s.position = cartesian(h);
  s.du = (Vec3(hu) - hu.w * s.position) / h.w;
  s.dv = (Vec3(hv) - hv.w * s.position) / h.w;
  s.duu = (Vec3(huu) - 2 * hu.w * s.du - huu.w * s.position) / h.w;
  s.duv = (Vec3(huv) - hu.w * s.dv - hv.w * s.du - huv.w * s.position) / h.w;
  s.dvv = (Vec3(hvv) - 2 * hv.w * s.dv - hvv.w * s.position) / h.w;
  return s;
}

Bezier section(const Patch& patch, Direction direction, double fixed) {
  if (direction == Direction::u) return section(transposed(patch), Direction::v, fixed);
  Bezier curve;
  for (int j = 0; j <= patch.degree_v; ++j) curve.points.push_back(de_casteljau(row_of(patch, j), fixed));
  return curve;
}

Bezier boundary(const Patch& patch, Side side) {
  Bezier curve{std::vector<Vec4>(patch.degree(along(side)) + 1)};
  for (int k = 0; k <= curve.degree(); ++k) curve.points[k] = patch.points[patch.side_index(side, k)];
  return curve;
}

std::pair<Patch, Patch> split(const Patch& patch, Direction direction, double t) {
  // In place on two copies: this is the inner loop of culling, picking and bounding.
  std::pair<Patch, Patch> halves{patch, patch};
  const int n = patch.degree(direction);
  const std::ptrdiff_t step = direction == Direction::u ? 1 : patch.degree_u + 1;
  const std::ptrdiff_t next_line = direction == Direction::u ? patch.degree_u + 1 : 1;
  for (int line = 0; line <= patch.degree(other(direction)); ++line) {
    Vec4* left = &halves.first.points[line * next_line];
    Vec4* right = &halves.second.points[line * next_line];
    for (int level = 1; level <= n; ++level) {
      for (int i = 0; i <= n - level; ++i) right[i * step] += t * (right[(i + 1) * step] - right[i * step]);
      left[level * step] = right[0];
    }
  }
  return halves;
}

Patch subpatch(const Patch& patch, const Rect& rect) {
  const Patch strip = map_rows(patch, [&](const Bezier& row) { return subcurve(row, rect.min.x, rect.max.x); });
  return transposed(
      map_rows(transposed(strip), [&](const Bezier& row) { return subcurve(row, rect.min.y, rect.max.y); }));
}

Patch elevated(const Patch& patch, int degree_u, int degree_v) {
  const Patch wide = map_rows(patch, [&](const Bezier& row) { return elevated(row, degree_u); });
  return transposed(map_rows(transposed(wide), [&](const Bezier& row) { return elevated(row, degree_v); }));
}

}  // namespace patchlab
