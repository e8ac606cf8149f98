#include "nearest_gap.h"

#include "patchlab/render/verify/verify.h"

namespace patchlab::bench {
namespace {

// A pattern search, since derivatives vanish at the poles where it matters most. It stops once the point looks nearer
// than `enough`.
double pixels_to_nearest(const View& view, const Patch& patch, const Vec3& point, Vec2 uv, double enough) {
  constexpr double first_step = 1.0 / 8;
  constexpr double last_step = 1e-4;
  Vec3 nearest = evaluate(patch, uv);
  double pixels = glm::distance(view.project(point), view.project(nearest));
  for (double step = first_step; step > last_step && pixels > enough;) {
    const Vec2 from = uv;
    for (int k = 0; k < 9; ++k) {
      const Vec2 tried = glm::clamp(from + step * Vec2(k % 3 - 1, k / 3 - 1), 0.0, 1.0);
      const Vec3 there = evaluate(patch, tried);
      if (glm::distance(there, point) >= glm::distance(nearest, point)) continue;
      uv = tried;
      nearest = there;
    }
    if (uv == from) step /= 2;
    pixels = std::min(pixels, glm::distance(view.project(point), view.project(nearest)));
  }
  return pixels;
}

}  // namespace

double nearest_point_gap(const View& view, const Patch& patch, const std::array<DrawnVertex, 3>& corners,
                         double of_interest) {
  if (const double at_most = measure_gap(view, patch, corners, of_interest); at_most <= of_interest) return at_most;
  constexpr int steps = 6;  // which takes in the middles of the sides, and the centre
  double worst = 0;
  for (int i = 0; i <= steps; ++i) {
    for (int j = 0; i + j <= steps; ++j) {
      const Vec3 share = Vec3(i, j, steps - i - j) / double{steps};
      const Vec3 point = share.x * corners[0].position + share.y * corners[1].position + share.z * corners[2].position;
      const Vec2 uv = glm::clamp(share.x * corners[0].uv + share.y * corners[1].uv + share.z * corners[2].uv, 0.0, 1.0);
      if (view.in_front(point) && view.project(point) == glm::clamp(view.project(point), Vec2(0), view.size))
        worst = std::max(worst, pixels_to_nearest(view, patch, point, uv, std::max(worst, of_interest)));
    }
  }
  return worst;
}

}  // namespace patchlab::bench
