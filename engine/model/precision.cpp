#include "patchlab/model/precision.h"

#include <algorithm>
#include <bit>
#include <cstdint>
#include <vector>

namespace patchlab {
namespace {

// Files with five decimals can miss by one in the last place, and files with six digits by a few millionths of the
// model. Neither may swallow a small model, nor small parts that lie far apart.
double tolerance_for(const Box& hull, double patch_size) {
  const double size = patch_size > 0 ? std::min(hull.diagonal(), 100 * patch_size) : hull.diagonal();
  const double rounding = 1e-14 * max_norm(hull.centre()) + 1e-60;
  return std::max(std::clamp(1.5e-5, 3e-6 * size, 3e-5 * size), rounding);
}

// A box is cut into this many slices along an axis. An empty slice parts what lies on either side of it.
constexpr int slices = 64;

struct Island {
  std::vector<Box> patches;
  std::vector<Box> curves;
};

class Slicing {
 public:
  Slicing(const Box& hull, int axis) : axis_(axis), start_(hull.min[axis]), size_(hull.size()[axis]) {}

  void fill(const Box& box) {
    if (box.empty()) return;
    constexpr std::uint64_t all = ~std::uint64_t{0};
    filled_ |= all << slice_of(box.min) & all >> (slices - 1 - slice_of(box.max));
  }

  int island_count() const { return size_ > 0 ? std::popcount(starts()) : 1; }
  int island_of(const Box& box) const { return std::popcount(starts() << (slices - 1 - slice_of(box.min))) - 1; }

 private:
  int slice_of(const Vec3& p) const {
    return size_ > 0 ? std::min(static_cast<int>((p[axis_] - start_) / size_ * slices), slices - 1) : 0;
  }
  std::uint64_t starts() const { return filled_ & ~(filled_ << 1); }

  int axis_;
  double start_;
  double size_;
  std::uint64_t filled_ = 0;
};

Box hull_of(std::span<const Box> patches, std::span<const Box> curves) {
  Box hull;
  for (const std::span<const Box> boxes : {patches, curves}) {
    for (const Box& box : boxes) hull.add(box);
  }
  return hull;
}

double of_largest_island(std::span<const Box> patches, std::span<const Box> curves) {
  const Box hull = hull_of(patches, curves);
  for (int axis = 0; axis < 3; ++axis) {
    Slicing slicing(hull, axis);
    for (const std::span<const Box> boxes : {patches, curves}) {
      for (const Box& box : boxes) slicing.fill(box);
    }
    if (slicing.island_count() == 1) continue;
    std::vector<Island> islands(slicing.island_count());
    for (const Box& box : patches) {
      if (!box.empty()) islands[slicing.island_of(box)].patches.push_back(box);
    }
    for (const Box& box : curves) islands[slicing.island_of(box)].curves.push_back(box);
    double largest = 0;
    for (const Island& island : islands) largest = std::max(largest, of_largest_island(island.patches, island.curves));
    return largest;
  }
  return tolerance_for(hull, median_diagonal(patches));
}

}  // namespace

double median_diagonal(std::span<const Box> boxes) {
  std::vector<double> sizes;
  for (std::size_t i = 0; i < boxes.size(); i += boxes.size() / 1000 + 1) sizes.push_back(boxes[i].diagonal());
  std::erase(sizes, 0.0);
  std::sort(sizes.begin(), sizes.end());
  return sizes.empty() ? 0 : sizes[sizes.size() / 2];
}

double weld_tolerance_for(std::span<const Box> patches, std::span<const Box> curves) {
  return weld_tolerance_for(hull_of(patches, curves), median_diagonal(patches), of_largest_island(patches, curves));
}

double weld_tolerance_for(const Box& hull, double patch_size, double of_largest_thing) {
  // Things that stand side by side share a file's rounding. Past this factor, the hull is mostly the room between them.
  constexpr double most_spread = 4;
  const double of_all = tolerance_for(hull, patch_size);
  return of_all <= most_spread * of_largest_thing ? std::max(of_all, of_largest_thing) : of_largest_thing;
}

}  // namespace patchlab
