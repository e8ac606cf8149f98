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

// Calls visit(first point, stride, degree) for every row or column that runs in `direction`.
template <class Visit>
void for_each_line(Patch& patch, Direction direction, Visit visit) {
  const bool rows = direction == Direction::u;
  for (int line = 0; line <= patch.degree(other(direction)); ++line) {
    visit(rows ? &patch.at(0, line) : &patch.at(line, 0), rows ? 1 : patch.degree_u + 1, patch.degree(direction));
  }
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
  std::pair<Patch, Patch> halves{patch, patch};
  for_each_line(halves.second, direction, [&](Vec4* right, std::ptrdiff_t step, int n) {
    Vec4* left = halves.first.points.data() + (right - halves.second.points.data());
    for (int level = 1; level <= n; ++level) {
      for (int i = 0; i <= n - level; ++i) right[i * step] += t * (right[(i + 1) * step] - right[i * step]);
      left[level * step] = right[0];
    }
  });
  return halves;
}

Patch subpatch(Patch part, const Rect& rect) {
  for (const Direction direction : {Direction::u, Direction::v}) {
    const auto [from, to] = std::minmax(rect.min[index_of(direction)], rect.max[index_of(direction)]);
    for_each_line(part, direction, [&, low = from, high = to](Vec4* p, std::ptrdiff_t step, int n) {
      for (int level = 1; level <= n && high < 1; ++level) {
        for (int i = n; i >= level; --i) p[i * step] = p[(i - 1) * step] + high * (p[i * step] - p[(i - 1) * step]);
      }
      for (int level = 1; level <= n && low > 0; ++level) {
        for (int i = 0; i <= n - level; ++i) p[i * step] += low / high * (p[(i + 1) * step] - p[i * step]);
      }
      for (int i = 0; i < n - i && low != rect.min[index_of(direction)]; ++i) std::swap(p[i * step], p[(n - i) * step]);
    });
  }
  return part;
}

Patch elevated(const Patch& patch, int degree_u, int degree_v) {
  const Patch wide = map_rows(patch, [&](const Bezier& row) { return elevated(row, degree_u); });
  return transposed(map_rows(transposed(wide), [&](const Bezier& row) { return elevated(row, degree_v); }));
}

}  // namespace patchlab
