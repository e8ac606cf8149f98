// Scratch space that each thread keeps for itself.
#pragma once

#ifdef __MINGW32__
#include <cxxabi.h>
#endif

namespace patchlab {

// This thread's one value of the type. It is destroyed when the thread ends.
template <class T>
T& per_thread() {
#ifdef __MINGW32__
  // MinGW frees the memory of a thread_local before it runs its destructor (GCC's bug 83562), so this is on the heap.
  thread_local T* value = nullptr;
  if (value == nullptr) {
    value = new T;
    abi::__cxa_thread_atexit([](void* own) { delete static_cast<T*>(own); }, value, nullptr);
  }
  return *value;
#else
  thread_local T value;
  return value;
#endif
}

}  // namespace patchlab
