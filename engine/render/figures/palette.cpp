#include "patchlab/render/figures/palette.h"

namespace patchlab {
namespace {

Vec3 channels_of(const Color& c) { return {c.red, c.green, c.blue}; }

Color nearest_color(const Vec3& channels) {
  const glm::ivec3 c(glm::clamp(glm::round(channels), 0.0, 255.0));
  return {static_cast<std::uint8_t>(c.x), static_cast<std::uint8_t>(c.y), static_cast<std::uint8_t>(c.z)};
}

struct Shade {
  Vec3 channels;
  double weight;
};

struct Bunch {
  explicit Bunch(std::span<Shade> members) : shades(members) {
    double total = 0;
    for (const auto& [channels, weight] : shades) {
      mean += weight * channels;
      total += weight;
    }
    mean /= total;
    for (const auto& [channels, weight] : shades) spread += weight * (channels - mean) * (channels - mean);
  }

  double error() const { return shades.size() > 1 ? spread.x + spread.y + spread.z : 0; }

  std::span<Shade> shades;
  Vec3 mean{0};
  Vec3 spread{0};  // the sum of squares about the mean
};

}  // namespace

Palette::Palette(const Histogram& histogram, const Color& exact, std::size_t most) : colors_{exact}, known_(1 << 24) {
  std::vector<std::pair<std::uint32_t, double>> counts(histogram.begin(), histogram.end());
  std::sort(counts.begin(), counts.end());  // a hash table's order differs between libraries
  std::vector<Shade> shades;
  for (const auto& [key, count] : counts) {
    // The root gives thin lines and small marks more say than their few pixels would.
    if (key != key_of(exact)) shades.push_back({Vec3(key >> 16, key >> 8 & 255, key & 255), std::sqrt(count)});
  }
  std::vector<Bunch> bunches;
  if (!shades.empty()) bunches.emplace_back(shades);
  while (!bunches.empty() && bunches.size() + 1 < most) {
    Bunch& worst = *std::max_element(bunches.begin(), bunches.end(),
                                     [](const Bunch& a, const Bunch& b) { return a.error() < b.error(); });
    if (worst.error() == 0) break;
    const int axis = worst.spread.x == max_norm(worst.spread) ? 0 : worst.spread.y > worst.spread.z ? 1 : 2;
    const std::span<Shade> all = worst.shades;
    const auto middle = std::stable_partition(all.begin(), all.end(),
                                              [&](const Shade& s) { return s.channels[axis] < worst.mean[axis]; });
    worst = Bunch({all.begin(), middle});
    bunches.emplace_back(std::span(middle, all.end()));
  }
  for (const Bunch& bunch : bunches) colors_.push_back(nearest_color(bunch.mean));
}

std::uint8_t Palette::nearest(const Color& color) {
  std::uint8_t& known = known_[key_of(color)];
  if (known == 0) {
    const auto distance = [&](const Color& c) {
      const glm::ivec3 d(c.red - color.red, c.green - color.green, c.blue - color.blue);
      return d.x * d.x + d.y * d.y + d.z * d.z;
    };
    const auto best = std::min_element(colors_.begin(), colors_.end(),
                                       [&](const Color& a, const Color& b) { return distance(a) < distance(b); });
    known = static_cast<std::uint8_t>(best - colors_.begin() + 1);
  }
  return known - 1;
}

std::uint8_t Palette::index_for(const Color& color, int x, int y) {
  constexpr std::array bayer{0, 8, 2, 10, 12, 4, 14, 6, 3, 11, 1, 9, 15, 7, 13, 5};
  constexpr double widest_mix = 24;  // colours further apart than this would show as a pattern
  const std::uint8_t first = nearest(color);
  if (colors_[first] == color) return first;
  const Vec3 miss = channels_of(color) - channels_of(colors_[first]);
  const std::uint8_t second = nearest(nearest_color(channels_of(color) + 2.0 * miss));
  const Vec3 step = channels_of(colors_[second]) - channels_of(colors_[first]);
  const double threshold = (bayer.at(x % 4 + 4 * (y % 4)) + 0.5) / bayer.size();
  return glm::length(step) <= widest_mix && glm::dot(miss, step) > threshold * glm::dot(step, step) ? second : first;
}

}  // namespace patchlab
