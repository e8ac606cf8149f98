#include "patchlab/model/topology/points_on_curve.h"

#include "patchlab/geometry/bounds.h"
#include "patchlab/geometry/query/flatten.h"

namespace patchlab {
namespace {

constexpr std::size_t most_near_a_piece = 4;  // halving it costs about as much as trying this many
constexpr int most_piece_halvings = 24;

// A piece lies within its flatness of its chord, so halving it leaves a sixteenth of the room around each chord.
void add_points_near(const BoxTree& points, const Bezier& piece, double reach, int halvings,
                     std::vector<Index>& found) {
  const Box hull = hull_box(as_patch(piece)).grown(reach);
  const double radius = flatness(piece) + reach;
  const Vec3 start = cartesian(piece.points.front());
  const Vec3 end = cartesian(piece.points.back());
  const Vec3 way = unit_or_zero(end - start);
  // Whether the box reaches the chord's line, as seen along each axis.
  const Vec3 steep = glm::abs(way);
  const auto is_near_line = [&](const Box& box) {
    const Vec3 half = 0.5 * (box.max - box.min) + radius;
    const Vec3 miss = glm::abs(glm::cross(0.5 * (box.min + box.max) - start, way));
    return miss.x <= half.y * steep.z + half.z * steep.y && miss.y <= half.x * steep.z + half.z * steep.x &&
           miss.z <= half.x * steep.y + half.y * steep.x;
  };
  const bool is_last = radius <= 2 * reach || hull.diagonal() <= 4 * reach || halvings == most_piece_halvings;

  const std::size_t before = found.size();
  const auto is_crowded = [&] { return !is_last && found.size() - before > most_near_a_piece; };
  points.search(
      [&](const Box& box) { return box.overlaps(hull) && !is_crowded() && (radius == infinity || is_near_line(box)); },
      [&](Index point) { found.push_back(point); });
  if (!is_crowded()) return;
  found.resize(before);
  const auto [first, second] = split(piece, 0.5);
  for (const Bezier* half : {&first, &second}) add_points_near(points, *half, reach, halvings + 1, found);
}

}  // namespace

std::vector<Index> points_near_curve(const BoxTree& points, const Bezier& curve, double reach) {
  std::vector<Index> found;
  add_points_near(points, curve, reach, 0, found);
  std::ranges::sort(found);
  found.erase(std::unique(found.begin(), found.end()), found.end());
  return found;
}

}  // namespace patchlab
