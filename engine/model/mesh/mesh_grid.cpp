#include "patchlab/model/mesh/mesh_grid.h"

#include "patchlab/geometry/bounds.h"
#include "patchlab/geometry/error.h"
#include "patchlab/geometry/scratch.h"

namespace patchlab {
namespace {

// How far a cell is from being flat. It lies in its net's hull, and so does every triangle between its points.
struct CellError {
  Vec2 bow{0};           // of the rows and of the columns from their chords
  double thickness = 0;  // of a slab that holds the net
  double sideways = 0;   // the part of the bows that lies along the slab
  Direction worse = Direction::u;

  double total() const { return std::hypot(thickness, sideways); }
};

CellError error_of(const Patch& cell) {
  if (!has_positive_weights(cell)) return {Vec2(infinity), infinity, 0, most_uneven_weights(cell)};
  Scratch<Vec3> points(cell.points.size());
  for (std::size_t k = 0; k < cell.points.size(); ++k) points[k] = cartesian(cell.points[k]);
  const auto at = [&](int i, int j) -> const Vec3& { return points[cell.index(i, j)]; };
  const int n = cell.degree_u;
  const int m = cell.degree_v;
  Vec3 across = unit_or_zero(glm::cross(at(n, m) - at(0, 0), at(0, m) - at(n, 0)));
  if (across == Vec3(0)) across = perpendicular(at(n, m) - at(0, 0));

  Vec2 squared_bow(0);
  Vec2 squared_sideways(0);
  Vec2 squared_length(0);
  Vec2 heights(0);
  const auto note = [&](int d, const Vec3& p, const Vec3& from, const Vec3& to) {
    const double length = glm::dot(to - from, to - from);
    const double share = length > 0 ? std::clamp(glm::dot(p - from, to - from) / length, 0.0, 1.0) : 0;
    const Vec3 offset = p - from - share * (to - from);
    squared_bow[d] = std::max(squared_bow[d], glm::dot(offset, offset));
    squared_sideways[d] =
        std::max(squared_sideways[d], glm::dot(offset, offset) - std::pow(glm::dot(offset, across), 2));
    squared_length[d] = std::max(squared_length[d], length);
  };
  for (int j = 0; j <= m; ++j) {
    for (int i = 0; i <= n; ++i) {
      const double height = glm::dot(at(i, j) - at(0, 0), across);
      heights = {std::min(heights.x, height), std::max(heights.y, height)};
      note(0, at(i, j), at(0, j), at(n, j));
      note(1, at(i, j), at(i, 0), at(i, m));
    }
  }
  CellError error{glm::sqrt(squared_bow), heights.y - heights.x,
                  std::sqrt(std::max(squared_sideways.x, squared_sideways.y))};
  // Where the sides are straight the error is twist, which halving either way reduces alike.
  const bool is_twist = 4 * std::max(error.bow.x, error.bow.y) < error.thickness;
  const Vec2 measure = is_twist ? squared_length : error.bow;
  error.worse = measure.x >= measure.y ? Direction::u : Direction::v;
  return error;
}

Patch strip_of(const Patch& patch, int direction, double from, double to) {
  Rect rect;
  rect.min[direction] = from;
  rect.max[direction] = to;
  return subpatch(patch, rect);
}

// Halves every row and column of cells that holds one with too large an error. Returns about how many cells the grid
// will end with, or 0 if it is good as it is.
double halve_where_needed(const Patch& patch, double tolerance, GridLines& lines) {
  std::array halve{std::vector(lines[0].size() - 1, false), std::vector(lines[1].size() - 1, false)};
  double cells = 0;
  for (std::size_t i = 0; i < halve[0].size(); ++i) {
    const Patch strip = strip_of(patch, 0, lines[0][i], lines[0][i + 1]);
    for (std::size_t j = 0; j < halve[1].size(); ++j) {
      const CellError error = error_of(strip_of(strip, 1, lines[1][j], lines[1][j + 1]));
      // A bow falls with the square of the step.
      const Vec2 parts = error.total() < infinity ? glm::sqrt(glm::max(error.bow / tolerance, 1.0)) : Vec2(1);
      cells += parts.x * parts.y;
      if (error.total() > tolerance) halve[index_of(error.worse)][error.worse == Direction::u ? i : j] = true;
    }
  }
  bool changed = false;
  for (int d = 0; d < 2; ++d) {
    std::vector<double> finer{0};
    for (std::size_t k = 0; k < halve[d].size(); ++k) {
      const double middle = (lines[d][k] + lines[d][k + 1]) / 2;
      if (halve[d][k] && (middle == lines[d][k] || middle == lines[d][k + 1]))
        throw Error("a patch's weights are too uneven to make a mesh within the tolerance");
      if (halve[d][k]) finer.push_back(middle);
      finer.push_back(lines[d][k + 1]);
    }
    changed = changed || finer.size() > lines[d].size();
    lines[d] = std::move(finer);
  }
  return changed ? cells : 0;
}

// Halving can leave twice the lines that are needed. This walks along one direction in the longest steps that fit.
// Lines stay on binary fractions, so that those of neighbours coincide or are well apart.
void thin_out(const Patch& patch, double tolerance, double most_bow, int d, GridLines& lines) {
  constexpr std::size_t places = 4;  // for a line, in each interval
  const std::vector<double>& old = lines[d];
  const std::vector<double>& crossing = lines[1 - d];
  const std::size_t last = places * (old.size() - 1);
  const auto place = [&](std::size_t k) {
    return k == last ? 1 : std::lerp(old[k / places], old[k / places + 1], static_cast<double>(k % places) / places);
  };
  std::size_t hardest = 0;  // the cell that failed last is likely to fail first again
  const auto fits = [&](std::size_t from, std::size_t to) {
    const Patch strip = strip_of(patch, d, place(from), place(to));
    for (std::size_t tried = 1; tried < crossing.size(); ++tried, hardest = (hardest + 1) % (crossing.size() - 1)) {
      const CellError error = error_of(strip_of(strip, 1 - d, crossing[hardest], crossing[hardest + 1]));
      if (error.total() > tolerance || error.bow[d] > most_bow) return false;
    }
    return true;
  };

  std::vector<double> kept{0};
  for (std::size_t from = 0; from < last;) {
    std::size_t to = from - from % places + places;  // within an old interval, which fits
    for (std::size_t step = places; step > 0;) {
      if (to < last && fits(from, std::min(to + step, last))) {
        to = std::min(to + step, last);
      } else {
        step /= 2;
      }
    }
    kept.push_back(place(to));
    from = to;
  }
  if (kept.size() < old.size()) lines[d] = std::move(kept);
}

constexpr int turning_samples = 8;
// The angle that a curve's tangent has turned through, at even steps of its parameter.
using Turning = std::array<double, turning_samples + 1>;

// None if that stretch is too short to be cut into steps of `shortest`.
Turning turning_of(const Bezier& curve, double from, double to, double shortest) {
  Turning turning{};
  double length = 0;
  Vec3 point = evaluate(curve, from);
  Vec3 heading = tangent(curve, from);
  for (int k = 1; k <= turning_samples; ++k) {
    const double t = std::lerp(from, to, 1.0 * k / turning_samples);
    const Vec3 next = evaluate(curve, t);
    const Vec3 ahead = tangent(curve, t);
    length += glm::distance(std::exchange(point, next), next);
    turning[k] = turning[k - 1] + angle_between(std::exchange(heading, ahead), ahead);
  }
  return length > shortest * turning.back() * least_sides / (2 * pi) ? turning : Turning{};
}

}  // namespace

void part_holes(const Patch& patch, const TrimRegion& region, std::size_t holes, GridLines& lines) {
  constexpr std::size_t most_in_one_cell = 64;
  constexpr double holes_in_a_cell = 16;
  constexpr std::size_t arcs_of_a_hole = 4;  // at least, if it is round
  holes = std::min(holes, region.arcs.size() / arcs_of_a_hole);
  if (holes <= most_in_one_cell) return;
  std::array<std::vector<double>, 2> places;
  for (const Arc& arc : region.arcs) {
    for (const int d : {0, 1}) places[d].push_back((arc.from[d] + arc.to[d]) / 2);
  }
  const SurfaceJet jet = derivatives(patch, Vec2(0.5));
  Vec2 extent(glm::length(jet.du), glm::length(jet.dv));
  for (const int d : {0, 1}) {
    std::ranges::sort(places[d]);
    extent[d] *= places[d][places[d].size() * 9 / 10] - places[d][places[d].size() / 10];  // without the face's border
  }
  const double cells = static_cast<double>(holes) / holes_in_a_cell;
  for (const int d : {0, 1}) {
    const double share = extent.x > 0 && extent.y > 0 ? extent[d] / extent[1 - d] : 1;
    const auto count = static_cast<std::size_t>(std::min(std::sqrt(cells * share), cells));
    for (std::size_t k = 1; k < count; ++k) {
      // Through the middle of an arc, and so at no vertex and at no point where a hole only touches the line.
      constexpr double closest = 1e-6;
      const double line = places[d][places[d].size() * k / count];
      const auto above = std::ranges::lower_bound(lines[d], line - closest);
      if (above != lines[d].end() && *above > line + closest) lines[d].insert(above, line);
    }
  }
}

std::optional<GridLines> mesh_grid(const Patch& patch, double tolerance, double most_cells) {
  // A parabola's middle point is twice as far from the chord as the curve is; as a cubic, only a third further.
  const auto raised = [](int degree) { return degree == 2 ? 3 : degree; };
  const Patch net = elevated(patch, raised(patch.degree_u), raised(patch.degree_v));

  // The forecast is rough until the cells are small, and halving overshoots by up to twice each way.
  constexpr double cells_to_forecast = 1000;
  constexpr double overshoot = 4;
  GridLines lines{std::vector{0.0, 1.0}, std::vector{0.0, 1.0}};
  const auto cells = [&] { return static_cast<double>((lines[0].size() - 1) * (lines[1].size() - 1)); };
  for (double forecast = 1; forecast > 0; forecast = halve_where_needed(net, tolerance, lines)) {
    if ((cells() > cells_to_forecast && forecast > most_cells) || cells() > overshoot * most_cells) return std::nullopt;
  }
  // The first walk leaves half the tolerance to the other direction.
  thin_out(net, tolerance, tolerance / 2, 0, lines);
  thin_out(net, tolerance, tolerance, 1, lines);
  thin_out(net, tolerance, tolerance, 0, lines);
  return cells() <= most_cells ? std::optional(std::move(lines)) : std::nullopt;
}

void keep_round(const Patch& patch, double shortest, GridLines& lines) {
  constexpr double rounding = 1e-3;  // of a step, so that a quarter turn is not just over three
  for (const Direction direction : {Direction::u, Direction::v}) {
    const std::array sections{section(patch, direction, 0), section(patch, direction, 0.5),
                              section(patch, direction, 1)};
    if (sections[0].degree() == 1) continue;
    const std::vector<double> old = std::exchange(lines[index_of(direction)], {0});
    for (std::size_t k = 1; k < old.size(); ++k) {
      Turning most{};
      for (const Bezier& curve : sections) {
        const Turning turning = turning_of(curve, old[k - 1], old[k], shortest);
        if (turning.back() > most.back()) most = turning;
      }
      const int steps =
          std::min(static_cast<int>(std::ceil(most.back() * least_sides / (2 * pi) - rounding)), least_sides);
      for (int step = 1; step < steps; ++step) {
        const double wanted = most.back() * step / steps;
        const auto above = std::upper_bound(most.begin() + 1, most.end() - 1, wanted);
        const double share =
            (static_cast<double>(above - most.begin() - 1) + (wanted - above[-1]) / (*above - above[-1])) /
            turning_samples;
        // As in `thin_out`.
        constexpr double fractions = 256;
        const double line = std::lerp(old[k - 1], old[k], std::round(fractions * share) / fractions);
        if (line > lines[index_of(direction)].back() && line < old[k]) lines[index_of(direction)].push_back(line);
      }
      lines[index_of(direction)].push_back(old[k]);
    }
  }
}

}  // namespace patchlab
