// A face's loops laid over its patches: which patches are whole, cut or left out, and where each edge runs.
#pragma once

#include "patchlab/geometry/nurbs.h"
#include "patchlab/geometry/trim/trim_region.h"

namespace patchlab {

// One of a face's trim curves, or its stretch between two corners, with the face on its left.
struct LaidCurve {
  struct Part {
    std::uint32_t patch;  // counted from the face's first, with u running fastest
    Arc arc;              // in that patch's unit square
  };

  std::vector<Part> parts;
  std::uint32_t edge = 0;  // as in TrimCurve
};

// It depends on the knots and the loops alone, so moving control points keeps it.
struct FaceLayout {
  std::array<int, 2> counts{};  // of patches, by Direction
  std::vector<Coverage> coverage;
  std::vector<TrimRegion> regions;  // by patch; empty unless its coverage is partial
  std::vector<std::vector<LaidCurve>> loops;
  std::vector<std::size_t> islands;  // by loop: a number that an outer loop shares with its holes

  // In the face's own coordinates each patch is a unit square.
  Vec2 origin_of(std::uint32_t patch) const { return {patch % counts[0], patch / counts[0]}; }
  bool contains(const Vec2& point) const;
};

// What loops enclose beyond the surface's range is left out.
FaceLayout lay_out(const Nurbs& face);

// Whether the loops leave all of the surface, and run only along its border.
bool trims_nothing(const Nurbs& face);

}  // namespace patchlab
