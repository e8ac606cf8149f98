#include "patchlab/tessellation/foresight.h"

namespace patchlab {
namespace {

// Each is about half as far again as the last, up to half a second at 60 Hz. A hand keeps steady for no longer.
constexpr std::array frames_ahead{1, 2, 3, 4, 6, 9, 13, 20, 30};

// The same turn again, and the same step as the camera sees it. A zoom's steps shrink with the distance that is left.
View next_view(const View& before, const View& now) {
  const auto carried = [&](const Vec3& v) {
    const Vec3 seen = before.rotate(v);
    return seen.x * now.right + seen.y * now.up + seen.z * now.forward;
  };
  const double nearing = now.target_depth / before.target_depth;
  View next = now;
  next.eye += nearing * carried(now.eye - before.eye);
  // Rounding would otherwise grow from step to step, and shear the axes.
  next.forward = glm::normalize(carried(now.forward));
  next.right = glm::normalize(glm::cross(next.forward, carried(now.up)));
  next.up = glm::cross(next.right, next.forward);
  next.focal *= now.focal / before.focal;
  next.target_depth *= nearing;
  return next;
}

}  // namespace

std::vector<std::shared_ptr<const View>> views_ahead(const View& before, std::shared_ptr<const View> now) {
  std::array last{before, *now};
  std::vector views{std::move(now)};
  if (before.orthographic != last[1].orthographic || before.size != last[1].size) return views;
  int frame = 0;
  for (const int wanted : frames_ahead) {
    for (; frame < wanted; ++frame) last = {last[1], next_view(last[0], last[1])};
    views.push_back(std::make_shared<const View>(last[1]));
  }
  return views;
}

}  // namespace patchlab
