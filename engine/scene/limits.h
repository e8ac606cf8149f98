// The largest input PatchLab accepts.
#pragma once

#include <cstddef>

namespace patchlab {

constexpr int max_degree = 40;
constexpr std::size_t max_patches = 2'000'000;  // that are stored: a part counts once, however often it is used
constexpr std::size_t max_uses = 2'000'000;
constexpr std::size_t max_trim_segments = 10'000'000;
constexpr std::size_t max_file_bytes = std::size_t{1} << 30;
constexpr int max_json_depth = 64;
constexpr int max_group_depth = 64;
constexpr int max_image_side = 16'384;

// Centroids take a coordinate to the fourth power and weights multiply it, all of which must fit a double.
constexpr double max_coordinate = 1e30;

}  // namespace patchlab
