// Which side of each patch is a solid's outside, so that the other need not be drawn.
#pragma once

#include "patchlab/model/topology/topology.h"

namespace patchlab {

// Shells take turns through this many depth ranks, and so do uses. Sheets rank above all solids.
constexpr int depth_ranks = 8;

struct Stance {
  std::int8_t outward = 0;  // 1 if du x dv points out of its solid, -1 if into it, and 0 if it bounds none
  bool is_sealed = false;   // every face of its solid is shown and opaque, so its back shows only from within
  std::uint8_t rank = 0;    // of two faces that lie in one plane, the higher shows

  bool operator==(const Stance&) const = default;

  // All but the rank, in three bits.
  std::uint32_t bits() const { return static_cast<std::uint32_t>(outward + 1) | (is_sealed ? 4U : 0); }
  static Stance of_bits(std::uint32_t bits) {
    return {static_cast<std::int8_t>(static_cast<int>(bits & 3) - 1), (bits & 4) != 0};
  }
};

// By patch.
std::vector<Stance> stances_of(const Model& model, const Topology& topology);

bool is_within_a_solid(const Model& model, std::span<const Stance> stances, const Vec3& point);

}  // namespace patchlab
