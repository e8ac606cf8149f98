// Runs vector code on the widest instructions that this processor has.
#pragma once

#include "patchlab/geometry/lanes.h"

namespace patchlab {

#if PATCHLAB_VECTOR_TYPES && defined(__x86_64__)

// `work` must only call functions that take and return no lanes. The two targets pass them differently, and Clang
// forces `work` itself inline without checking.
template <class Work>
[[gnu::target("avx2,fma"), gnu::flatten]] auto compiled_for_avx2(const Work& work) {
  return work();
}

// A portable x86 build may assume only 128-bit vectors, so `work` is compiled twice.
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
