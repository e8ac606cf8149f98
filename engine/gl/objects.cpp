#include "patchlab/gl/objects.h"

#include <fmt/format.h>

#include <stdexcept>

namespace patchlab::gl {

namespace {

constexpr std::size_t texel_bytes = 16;

}  // namespace

GLuint create_object(Kind kind) {
  GLuint name = 0;
  switch (kind) {
    case Kind::buffer: glGenBuffers(1, &name); break;
    case Kind::texture: glGenTextures(1, &name); break;
    case Kind::vertex_array: glGenVertexArrays(1, &name); break;
    case Kind::framebuffer: glGenFramebuffers(1, &name); break;
    case Kind::renderbuffer: glGenRenderbuffers(1, &name); break;
    case Kind::query: glGenQueries(1, &name); break;
    case Kind::program: name = glCreateProgram(); break;
  }
  return name;
}

void destroy_object(Kind kind, GLuint name) {
  switch (kind) {
    case Kind::buffer: glDeleteBuffers(1, &name); break;
    case Kind::texture: glDeleteTextures(1, &name); break;
    case Kind::vertex_array: glDeleteVertexArrays(1, &name); break;
    case Kind::framebuffer: glDeleteFramebuffers(1, &name); break;
    case Kind::renderbuffer: glDeleteRenderbuffers(1, &name); break;
    case Kind::query: glDeleteQueries(1, &name); break;
    case Kind::program: glDeleteProgram(name); break;
  }
}

int get_integer(GLenum name) {
  GLint value = 0;
  glGetIntegerv(name, &value);
  return value;
}

void set_attribute(GLuint index, int components, GLenum type, std::size_t stride, std::size_t offset) {
  const void* pointer = at_offset(offset);
  glEnableVertexAttribArray(index);
  if (type == GL_UNSIGNED_INT) {
    glVertexAttribIPointer(index, components, type, static_cast<GLsizei>(stride), pointer);
  } else {
    glVertexAttribPointer(index, components, type, type == GL_UNSIGNED_BYTE ? GL_TRUE : GL_FALSE,
                          static_cast<GLsizei>(stride), pointer);
  }
}

void TexelBuffer::allocate(std::size_t count, const void* texels, GLenum usage, GLenum format) {
  glBindBuffer(GL_TEXTURE_BUFFER, buffer_.name());
  glBufferData(GL_TEXTURE_BUFFER, static_cast<GLsizeiptr>(count * texel_bytes), texels, usage);
  bind(0);
  glTexBuffer(GL_TEXTURE_BUFFER, format, buffer_.name());
}

void TexelBuffer::bind(int unit) const {
  glActiveTexture(GL_TEXTURE0 + unit);
  glBindTexture(GL_TEXTURE_BUFFER, texture_.name());
}

void require_texels(std::size_t count, const char* what) {
  if (const auto most = static_cast<std::size_t>(get_integer(GL_MAX_TEXTURE_BUFFER_SIZE)); count > most)
    throw std::runtime_error(
        fmt::format("this model's {} take {} texels, past the driver's limit of {}", what, count, most));
}

}  // namespace patchlab::gl
