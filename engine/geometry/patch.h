// Rational tensor-product Bézier patches of any degree, on homogeneous control points.
#pragma once

#include <array>
#include <cstdint>

#include "patchlab/geometry/bezier.h"

namespace patchlab {

enum class Direction : std::uint8_t { u, v };

// In the order of OpenGL's outer tessellation levels. Each runs the way its free parameter grows.
enum class Side : std::uint8_t { u0, v0, u1, v1 };

inline constexpr std::array<Side, 4> all_sides{Side::u0, Side::v0, Side::u1, Side::v1};

constexpr int index_of(Direction direction) { return static_cast<int>(direction); }
constexpr int index_of(Side side) { return static_cast<int>(side); }
constexpr Direction other(Direction direction) { return direction == Direction::u ? Direction::v : Direction::u; }
constexpr Direction along(Side side) { return side == Side::v0 || side == Side::v1 ? Direction::u : Direction::v; }
constexpr bool is_far(Side side) { return side == Side::u1 || side == Side::v1; }

// Corners are numbered u + 2 v. `end` is 0 or 1.
constexpr int corner_of(Side side, int end) {
  const int fixed = is_far(side) ? 1 : 0;
  return along(side) == Direction::u ? end + 2 * fixed : fixed + 2 * end;
}

// The (u, v) at parameter t of a side.
inline Vec2 on_side(Side side, double t) {
  const double fixed = is_far(side) ? 1 : 0;
  return along(side) == Direction::u ? Vec2(t, fixed) : Vec2(fixed, t);
}

// A grid of (degree_u + 1) by (degree_v + 1) points in which u runs fastest.
template <class Point>
struct Grid {
  int degree_u = 0;
  int degree_v = 0;
  std::vector<Point> points;

  int degree(Direction direction) const { return direction == Direction::u ? degree_u : degree_v; }
  int index(int i, int j) const { return j * (degree_u + 1) + i; }
  Point& at(int i, int j) { return points[index(i, j)]; }
  const Point& at(int i, int j) const { return points[index(i, j)]; }
  const Point& corner(int c) const { return at((c & 1) * degree_u, (c >> 1) * degree_v); }

  // The k-th point along a side, `depth` rows in from it.
  int side_index(Side side, int k, int depth = 0) const {
    const int row = is_far(side) ? degree(other(along(side))) - depth : depth;
    return along(side) == Direction::u ? index(k, row) : index(row, k);
  }

  bool operator==(const Grid&) const = default;
};

using Patch = Grid<Vec4>;

template <class Point>
Grid<Point> transposed(const Grid<Point>& grid) {
  Grid<Point> result{grid.degree_v, grid.degree_u, grid.points};
  for (int j = 0; j <= grid.degree_v; ++j) {
    for (int i = 0; i <= grid.degree_u; ++i) result.at(j, i) = grid.at(i, j);
  }
  return result;
}

struct SurfaceJet {
  Vec3 position;
  Vec3 du;
  Vec3 dv;
  Vec3 duu;
  Vec3 duv;
  Vec3 dvv;
};

Vec3 evaluate(const Patch& patch, const Vec2& uv);
SurfaceJet derivatives(const Patch& patch, const Vec2& uv);

// The curve that runs in `direction` while the other parameter stays at `fixed`.
Bezier section(const Patch& patch, Direction direction, double fixed);
Bezier boundary(const Patch& patch, Side side);

// Cuts where the parameter of `direction` is t.
std::pair<Patch, Patch> split(const Patch& patch, Direction direction, double t);
// The rectangle of `part`'s parameters as a patch. It runs backwards where min exceeds max.
Patch subpatch(Patch part, const Rect& rect);

// The same surface with at least these degrees.
Patch elevated(const Patch& patch, int degree_u, int degree_v);

}  // namespace patchlab
