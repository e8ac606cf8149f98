// Working space that stays on the stack for every degree a file may have.
#pragma once

#include <array>
#include <span>
#include <vector>

namespace patchlab {

template <class T>
class Scratch {
 public:
  explicit Scratch(std::size_t size) : size_(size), heap_(size > small ? size : 0) {}
  explicit Scratch(std::span<const T> values) : Scratch(values.size()) {
    std::copy(values.begin(), values.end(), data());
  }

  T* data() { return size_ > small ? heap_.data() : stack_.data(); }
  T& operator[](std::size_t i) { return data()[i]; }
  std::span<T> span() { return {data(), size_}; }

 private:
  static constexpr std::size_t small = 48;
  std::size_t size_;
  std::array<T, small> stack_;
  std::vector<T> heap_;
};

}  // namespace patchlab
