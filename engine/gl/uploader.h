// Sends many small changes to buffers as one upload, which the GPU then copies into place.
#pragma once

#include <vector>

#include "patchlab/gl/objects.h"

namespace patchlab::gl {

// Writing straight into a buffer that the last frame still reads would make some drivers wait for that frame.
class Uploader {
 public:
  // `first` counts in items. The buffer must live until `flush`.
  template <class Item>
  void write(const Buffer& target, std::size_t first, std::span<const Item> items) {
    write_bytes(target.name(), first * sizeof(Item), std::as_bytes(items));
  }

  void flush();
  // How many were written since the last call.
  std::size_t take_byte_count() { return std::exchange(byte_count_, 0); }

 private:
  struct Copy {
    GLuint target;
    std::size_t offset;
    std::size_t size;
  };

  void write_bytes(GLuint target, std::size_t offset, std::span<const std::byte> bytes);

  Buffer staging_;
  std::vector<std::byte> bytes_;
  std::vector<Copy> copies_;
  std::size_t byte_count_ = 0;
};

}  // namespace patchlab::gl
