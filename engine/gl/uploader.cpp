#include "patchlab/gl/uploader.h"

namespace patchlab::gl {
namespace {

// A larger batch saves no more calls to speak of, and only takes memory.
constexpr std::size_t batch_bytes = 1 << 18;

}  // namespace

void Uploader::write_bytes(GLuint target, std::size_t offset, std::span<const std::byte> bytes) {
  if (bytes.empty()) return;
  if (copies_.empty() || copies_.back().target != target || copies_.back().offset + copies_.back().size != offset)
    copies_.push_back({target, offset, 0});
  copies_.back().size += bytes.size();
  bytes_.insert(bytes_.end(), bytes.begin(), bytes.end());
  byte_count_ += bytes.size();
  if (bytes_.size() >= batch_bytes) flush();
}

void Uploader::flush() {
  if (copies_.empty()) return;
  stream(staging_, GL_COPY_READ_BUFFER, std::span<const std::byte>(bytes_));
  std::size_t from = 0;
  for (const auto& [target, offset, size] : copies_) {
    glBindBuffer(GL_COPY_WRITE_BUFFER, target);
    glCopyBufferSubData(GL_COPY_READ_BUFFER, GL_COPY_WRITE_BUFFER, static_cast<GLintptr>(from),
                        static_cast<GLintptr>(offset), static_cast<GLsizeiptr>(size));
    from += size;
  }
  copies_.clear();
  bytes_.clear();
}

}  // namespace patchlab::gl
