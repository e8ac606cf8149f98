// Move-only owners of OpenGL objects. A context must be current for as long as they live.
#pragma once

#include <glad/gl.h>

#include <cstdint>
#include <span>
#include <utility>

namespace patchlab::gl {

enum class Kind : std::uint8_t { buffer, texture, vertex_array, framebuffer, renderbuffer, query, program };

GLuint create_object(Kind kind);
void destroy_object(Kind kind, GLuint name);

template <Kind K>
class Owner {
 public:
  Owner() : name_(create_object(K)) {}
  Owner(Owner&& other) noexcept : name_(std::exchange(other.name_, 0)) {}
  Owner& operator=(Owner&& other) noexcept {
    std::swap(name_, other.name_);
    return *this;
  }
  ~Owner() {
    if (name_ != 0) destroy_object(K, name_);
  }

  GLuint name() const { return name_; }

 private:
  GLuint name_;
};

using Buffer = Owner<Kind::buffer>;
using Texture = Owner<Kind::texture>;
using VertexArray = Owner<Kind::vertex_array>;
using Framebuffer = Owner<Kind::framebuffer>;
using Renderbuffer = Owner<Kind::renderbuffer>;
using Query = Owner<Kind::query>;

int get_integer(GLenum name);

// Binds the buffer and replaces its contents.
template <class T>
void fill(const Buffer& buffer, GLenum target, std::span<const T> data, GLenum usage = GL_STATIC_DRAW) {
  glBindBuffer(target, buffer.name());
  glBufferData(target, static_cast<GLsizeiptr>(data.size_bytes()), data.data(), usage);
}

// The same for contents that are used once.
template <class T>
void stream(const Buffer& buffer, GLenum target, std::span<const T> data) {
  fill(buffer, target, data, GL_STREAM_DRAW);
}

// OpenGL takes a place in a buffer as a pointer.
inline const void* at_offset(std::size_t bytes) {
  return reinterpret_cast<const void*>(bytes);  // NOLINT(performance-no-int-to-ptr)
}

// Reads attribute `index` from the bound array buffer. GL_UNSIGNED_INT stays integral and GL_UNSIGNED_BYTE is
// normalised.
void set_attribute(GLuint index, int components, GLenum type, std::size_t stride, std::size_t offset);

// A buffer of texels of four 32-bit numbers, which shaders fetch from.
class TexelBuffer {
 public:
  // Replaces the storage. `texels` may be null.
  void allocate(std::size_t count, const void* texels, GLenum usage, GLenum format = GL_RGBA32F);
  const Buffer& buffer() const { return buffer_; }
  void bind(int unit) const;

 private:
  Buffer buffer_;
  Texture texture_;
};

// Throws std::runtime_error if a buffer texture cannot be so long. `what` is the part of the model that they hold.
void require_texels(std::size_t count, const char* what);

// Runs `draw` with rasterisation off, and copies out the vertices that it emits, of which `out` must have room for all.
// Returns the number of primitives.
template <class Vertex, class Draw>
std::size_t capture(GLenum primitive, std::span<Vertex> out, Draw draw) {
  const Buffer buffer;
  const Query written;
  const auto bytes = static_cast<GLsizeiptr>(out.size_bytes());
  glBindBufferBase(GL_TRANSFORM_FEEDBACK_BUFFER, 0, buffer.name());
  glBufferData(GL_TRANSFORM_FEEDBACK_BUFFER, bytes, nullptr, GL_STREAM_READ);
  glEnable(GL_RASTERIZER_DISCARD);
  glBeginQuery(GL_TRANSFORM_FEEDBACK_PRIMITIVES_WRITTEN, written.name());
  glBeginTransformFeedback(primitive);
  draw();
  glEndTransformFeedback();
  glEndQuery(GL_TRANSFORM_FEEDBACK_PRIMITIVES_WRITTEN);
  glDisable(GL_RASTERIZER_DISCARD);
  GLuint count = 0;
  glGetQueryObjectuiv(written.name(), GL_QUERY_RESULT, &count);
  glGetBufferSubData(GL_TRANSFORM_FEEDBACK_BUFFER, 0, bytes, out.data());
  return count;
}

}  // namespace patchlab::gl
