// Eight floats at a time, on the widest instructions that this processor has.
#pragma once

#include <array>

namespace patchlab {

constexpr int lane_count = 8;
using Lanes = std::array<float, lane_count>;

#if defined(__x86_64__) && defined(__GNUC__)

template <class Work>
[[gnu::target("avx2,fma"), gnu::flatten]] auto compiled_for_avx2(const Work& work) {
  return work();
}

// A portable x86 build may assume only four lanes, so `work` is compiled twice.
template <class Work>
auto with_widest_lanes(const Work& work) {
  return __builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma") ? compiled_for_avx2(work) : work();
}

#else

template <class Work>
auto with_widest_lanes(const Work& work) {
  return work();
}

#endif

}  // namespace patchlab
