// Several numbers at a time, and all else that depends on the compiler.
#pragma once

#include <array>
#include <cstddef>
#include <functional>

// MSVC has no vector types, and MinGW does not align the stack for wide ones.
#if defined(__GNUC__) && !defined(_WIN32)
#define PATCHLAB_VECTOR_TYPES 1
#else
#define PATCHLAB_VECTOR_TYPES 0
#endif

namespace patchlab {

#if PATCHLAB_VECTOR_TYPES

template <class Number, std::size_t Count>
struct VectorType {
  using Type [[gnu::vector_size(Count * sizeof(Number))]] = Number;
};

// Arithmetic works lane by lane, also against a plain number.
template <class Number, std::size_t Count>
using LanesOf = typename VectorType<Number, Count>::Type;

template <class Lanes>
Lanes larger(const Lanes& x, const Lanes& y) {
  return x > y ? x : y;
}

template <class Lanes>
Lanes smaller(const Lanes& x, const Lanes& y) {
  return x < y ? x : y;
}

inline void prefetch_line(const void* address) { __builtin_prefetch(address); }

#else

// The same as loops, for the compiler to vectorise.
template <class Number, std::size_t Count>
class LanesOf {
 public:
  LanesOf() = default;
  LanesOf(Number x) { lanes_.fill(x); }
  template <class... Numbers>
  requires(sizeof...(Numbers) == Count) LanesOf(Numbers... x) : lanes_{x...} {}

  Number& operator[](std::size_t k) { return lanes_[k]; }
  Number operator[](std::size_t k) const { return lanes_[k]; }

  friend LanesOf operator+(const LanesOf& x, const LanesOf& y) { return each(x, y, std::plus<>()); }
  friend LanesOf operator-(const LanesOf& x, const LanesOf& y) { return each(x, y, std::minus<>()); }
  friend LanesOf operator*(const LanesOf& x, const LanesOf& y) { return each(x, y, std::multiplies<>()); }
  friend LanesOf operator/(const LanesOf& x, const LanesOf& y) { return each(x, y, std::divides<>()); }
  friend LanesOf operator-(const LanesOf& x) { return Number{-1} * x; }
  LanesOf& operator+=(const LanesOf& y) { return *this = *this + y; }
  LanesOf& operator*=(const LanesOf& y) { return *this = *this * y; }
  friend LanesOf larger(const LanesOf& x, const LanesOf& y) {
    return each(x, y, [](Number a, Number b) { return a > b ? a : b; });
  }
  friend LanesOf smaller(const LanesOf& x, const LanesOf& y) {
    return each(x, y, [](Number a, Number b) { return a < b ? a : b; });
  }

 private:
  template <class Operation>
  static LanesOf each(const LanesOf& x, const LanesOf& y, Operation operation) {
    LanesOf result;
    for (std::size_t k = 0; k < Count; ++k) result.lanes_[k] = operation(x.lanes_[k], y.lanes_[k]);
    return result;
  }

  std::array<Number, Count> lanes_;
};

inline void prefetch_line(const void* /*address*/) {}

#endif

}  // namespace patchlab
