// Eight floats at a time, on the widest instructions that this processor has.
#pragma once

namespace patchlab {

constexpr int lane_count = 8;

// GCC's and Clang's vector type: arithmetic and comparisons work lane by lane, also against a plain float.
using Lanes [[gnu::vector_size(lane_count * sizeof(float))]] = float;

// A struct that keeps lanes on the heap must ask for this: AVX code assumes it, but a portable build would give less.
constexpr int lane_alignment = sizeof(Lanes);

#ifdef __x86_64__

// `work` must only call functions that take and return no lanes. The two targets pass them differently, and Clang
// forces `work` itself inline without checking.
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
