// What to draw for one view: pieces of subpatches with their tessellation levels.
#pragma once

#include "patchlab/scene/scene.h"

namespace patchlab {

// In pixels.
constexpr double default_gap = 0.5;

// How far OpenGL may move a vertex when it rounds it to its grid.
constexpr double snapping_pixels = 1.0 / 16;

// The least maximum that OpenGL allows, so one plan suits every driver.
constexpr int max_level = 64;

// Parameters are fixed-point numbers that a float holds exactly.
constexpr int fixed_bits = 24;
constexpr std::uint32_t fixed_one = 1U << fixed_bits;

// How the shaders compute a vertex. A close-up takes double-float arithmetic, and gives parameters five more bits.
enum class Precision : std::uint8_t { single, close_up };

// A piece must be wide enough that no vertex falls halfway between two parameters.
constexpr int max_split_depth(Precision precision) {
  return fixed_bits - 7 + (precision == Precision::close_up ? 5 : 0);
}

// The longest shares of a piece that a triangle may span, by Direction.
using Steps = std::array<float, 2>;

constexpr std::uint8_t whole_share = 255;

// A rectangle of a subpatch, reached by halving. Arrays of two are by Direction, arrays of four by Side.
struct Piece {
  Index subpatch = 0;
  std::array<std::uint32_t, 2> corner{};
  std::array<std::uint8_t, 2> depth{};
  std::array<std::uint8_t, 2> inner{};
  std::array<std::uint8_t, 4> outer{};
  Steps step{};
  std::uint8_t may_stagger = 0;  // a bit for each side that can do with one segment fewer than its step asks for
  // Of a lasting piece's steps: the share that the plain bound allows, which holds for any number of segments. It is 0
  // if it is not known.
  std::uint8_t plain_share = 0;

  bool is_cut = false;        // a trim curve runs through it
  bool has_own_trim = false;  // it is so magnified that its patch's trim table is too coarse

  bool operator==(const Piece&) const = default;
  std::uint32_t length(int direction) const { return fixed_one >> depth[direction]; }

  // Within its subpatch.
  Rect rect() const {
    const Vec2 low(corner[0], corner[1]);
    return {low / double{fixed_one}, (low + Vec2(length(0), length(1))) / double{fixed_one}};
  }

  Piece half(int direction, int which) const {
    Piece result = *this;
    ++result.depth[direction];
    result.corner[direction] += which * result.length(direction);
    result.step[direction] *= 2;
    result.may_stagger = 0;
    return result;
  }

  int triangles() const {
    if (inner[0] == 1) return 2;
    return 2 * (inner[0] - 1) * (inner[1] - 1) - 2 + outer[0] + outer[1] + outer[2] + outer[3];
  }
};

// A shorter one is past what halving can reach: 2^17 pieces of 32 segments are steps of 2e-7.
constexpr float shortest_step = 1e-7F;

// The fewest equal segments that are no longer than `step`.
inline int segments_for(float step) {
  constexpr float just_under_one = 0.99999F;  // so that a step of 1/n, rounded down, still gives n
  const float segments = just_under_one / std::max(step, shortest_step);
  const auto whole = static_cast<int>(segments);  // std::ceil is slow in a build without SSE4
  return whole + (static_cast<float>(whole) < segments ? 1 : 0);
}

// For how long pieces keep the gap: in the view that they were chosen for, in those near it too (margin.h), or from
// every side at no larger a scale (shared_plans.h).
enum class Lifetime : std::uint8_t { one_view, lasting, any_direction };

// Tests lower these to reach with small models what large ones do.
struct PlanningLimits {
  // Smaller clusters follow the view more closely, and take longer to go through.
  Index cluster_patches = 64;
  // A view that takes no more effort, that of 4,096 bicubic patches, is planned for itself alone in a few milliseconds.
  std::size_t exact_effort = 1 << 16;
  std::size_t threads = 0;  // 0 is for `planning_threads`
};

// Why the gap may be wider than was asked.
enum class GapLimit : std::uint8_t { none, bridged, rounding, seam_mismatch, split_depth, triangle_budget };

// A few words for the user; empty for `none`.
const char* describe(GapLimit limit);

struct DepthRange {
  double nearest = infinity;
  double farthest = -infinity;

  void add(const DepthRange& other) { *this = {std::min(nearest, other.nearest), std::max(farthest, other.farthest)}; }
};

struct Plan {
  // Keeps the memory.
  void clear() {
    pieces.clear();
    depths = {};
    limit = GapLimit::none;
    single_rounding = 0;
  }
  std::vector<Piece> pieces;
  DepthRange depths;
  GapLimit limit = GapLimit::none;
  double single_rounding = 0;               // in pixels: the most that single precision would move a vertex or a trim
  Precision precision = Precision::single;  // that it is to be made for
};

}  // namespace patchlab
