#include "patchlab/render/figures/visibility.h"

namespace patchlab {
namespace {

constexpr double longest_depth_side = 2560;

}  // namespace

Visibility::Visibility(Renderer& renderer, const Frame& frame) : view_(frame.view) {
  if (frame.model->placed_patch_count() == 0) return;
  Frame surfaces = frame;
  surfaces.is_vector = true;
  surfaces.shading.mode = ShadingMode::flat;
  surfaces.view = resized(view_, longest_depth_side / std::max(view_.size.x, view_.size.y));
  size_ = surfaces.view.size;
  depths_.resize(static_cast<std::size_t>(size_.x) * size_.y);
  renderer.render_depths(surfaces, [&](const Rect& tile, std::span<const double> depths) {
    const glm::ivec2 first(tile.min);
    const auto width = static_cast<std::size_t>(tile.max.x - tile.min.x);
    for (std::size_t k = 0; k < depths.size(); ++k)
      depths_[(first.y + k / width) * size_.x + first.x + k % width] =
          static_cast<float>(depths[k] - view_.target_depth);
  });
}

bool Visibility::shows(const Vec3& p, double lift) const {
  if (depths_.empty() || !view_.in_front(p)) return true;
  const glm::ivec2 at(glm::clamp(view_.project(p) / view_.size * Vec2(size_), Vec2(0), Vec2(size_ - 1)));
  return view_.depth(p) - lift * view_.pixel_size(p) - view_.target_depth <=
         depths_[static_cast<std::size_t>(at.y) * size_.x + at.x];
}

std::vector<Visibility::Stretch> Visibility::stretches(const std::function<Vec3(double)>& path, double pixels,
                                                       double lift) const {
  if (depths_.empty()) return {{0, 1, true}};
  const int steps = static_cast<int>(std::min(pixels / view_.size.x * size_.x, 4 * longest_depth_side)) + 1;
  std::vector<Stretch> found;
  for (int k = 0; k < steps; ++k) {
    const bool is_seen = shows(path((k + 0.5) / steps), lift);
    if (found.empty() || found.back().shows != is_seen) found.push_back({1.0 * k / steps, 0, is_seen});
    found.back().to = (k + 1.0) / steps;
  }
  return found;
}

}  // namespace patchlab
