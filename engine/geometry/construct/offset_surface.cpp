#include "patchlab/geometry/construct/offset_surface.h"

#include "patchlab/geometry/construct/fit.h"
#include "patchlab/geometry/construct/interpolation.h"
#include "patchlab/geometry/differential.h"
#include "patchlab/geometry/error.h"

namespace patchlab {
namespace {

constexpr int offset_degree = 7;
// Refining stops before it would pass this many patches, which take about a second to fit.
constexpr std::size_t most_offset_patches = 4096;

struct OffsetCell {
  Patch patch;
  Vec2 errors{0};  // that a finer cut in u, and in v, would lower
};

OffsetCell fitted_cell(const Patch& base, double distance) {
  constexpr int n = offset_degree;
  const auto place = [](double i, double j) { return Vec2(chebyshev_place(i, n), chebyshev_place(j, n)); };
  const auto exact = [&](const Vec2& uv) { return evaluate(base, uv) + distance * normal(base, uv); };
  OffsetCell cell{{n, n, {}}};
  std::array<Vec3, n + 1> line{};
  for (int j = 0; j <= n; ++j) {
    for (int i = 0; i <= n; ++i) line[i] = exact(place(i, j));
    for (const Vec4& p : interpolated(line).points) cell.patch.points.push_back(p);
  }
  for (int i = 0; i <= n; ++i) {
    for (int j = 0; j <= n; ++j) line[j] = cell.patch.at(i, j);
    const Bezier column = interpolated(line);
    for (int j = 0; j <= n; ++j) cell.patch.at(i, j) = column.points[j];
  }
  const auto error_at = [&](const Vec2& uv) { return glm::distance(evaluate(cell.patch, uv), exact(uv)); };
  for (int k = 0; k < n; ++k) {
    for (const int row : {1, n / 2, n - 1})
      cell.errors = glm::max(cell.errors, Vec2(error_at(place(k + 0.5, row)), error_at(place(row, k + 0.5))));
  }
  return cell;
}

}  // namespace

FittedSurface offset_surface(const Nurbs& surface, double distance, double tolerance) {
  std::array lines{span_ends(surface.knots[0]), span_ends(surface.knots[1])};
  const auto cell_count = [](const auto& grid) { return (grid[0].size() - 1) * (grid[1].size() - 1); };
  if (cell_count(lines) > most_offset_patches) throw Error("its offset surface is past the limit of 4,096 patches");
  while (true) {
    const std::size_t count_u = lines[0].size() - 1;
    std::vector<Patch> patches;
    std::array finer = lines;
    double error = 0;
    for (std::size_t k = 0; k < cell_count(lines); ++k) {
      const std::array cell{k % count_u, k / count_u};
      std::array<int, 2> spans{};
      Rect part;
      for (const int d : {0, 1}) {
        const Knots& knots = surface.knots[d];
        const auto above = std::ranges::upper_bound(knots.knots, lines[d][cell[d]]);
        spans[d] = static_cast<int>(above - knots.knots.begin()) - 1;
        const Vec2 span(std::max(above[-1], knots.from), std::min(*above, knots.to));
        part.min[d] = (lines[d][cell[d]] - span.x) / (span.y - span.x);
        part.max[d] = (lines[d][cell[d] + 1] - span.x) / (span.y - span.x);
      }
      OffsetCell fitted = fitted_cell(subpatch(patch_on_spans(surface, spans), part), distance);
      patches.push_back(std::move(fitted.patch));
      error = std::max(error, fitted.errors.x + fitted.errors.y);
      for (const int d : {0, 1}) {
        if (fitted.errors[d] > tolerance / 2) finer[d].push_back((lines[d][cell[d]] + lines[d][cell[d] + 1]) / 2);
      }
    }
    for (std::vector<double>& values : finer) {
      std::ranges::sort(values);
      values.erase(std::unique(values.begin(), values.end()), values.end());
    }
    // A crease gains only a line or two in each round.
    constexpr std::size_t most_lines = 128;
    if (finer != lines && cell_count(finer) <= most_offset_patches &&
        std::max(finer[0].size(), finer[1].size()) <= most_lines) {
      lines = std::move(finer);
      continue;
    }
    FittedSurface result{nurbs_of_grid(patches, static_cast<int>(count_u)), error};
    for (const int d : {0, 1}) result.nurbs.knots[d] = joint_knots(offset_degree, lines[d]);
    return result;
  }
}

}  // namespace patchlab
