#include "patchlab/render/canvas.h"

#include <algorithm>

#include "patchlab/geometry/error.h"

namespace patchlab {

void Canvas::bind(int width, int height, int samples) {
  samples = samples > 1 ? std::min(samples, gl::get_integer(GL_MAX_SAMPLES)) : 0;
  if (width != width_ || height != height_ || samples != samples_) {
    glBindTexture(GL_TEXTURE_2D, resolved_.name());
    glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA8, width, height, 0, GL_RGBA, GL_UNSIGNED_BYTE, nullptr);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_NEAREST);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MAG_FILTER, GL_NEAREST);
    glBindFramebuffer(GL_FRAMEBUFFER, reading_.name());
    glFramebufferTexture2D(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, GL_TEXTURE_2D, resolved_.name(), 0);

    glBindFramebuffer(GL_FRAMEBUFFER, drawing_.name());
    const auto attach = [&](const gl::Renderbuffer& buffer, GLenum format, GLenum attachment) {
      glBindRenderbuffer(GL_RENDERBUFFER, buffer.name());
      glRenderbufferStorageMultisample(GL_RENDERBUFFER, samples, format, width, height);
      glFramebufferRenderbuffer(GL_FRAMEBUFFER, attachment, GL_RENDERBUFFER, buffer.name());
    };
    attach(depth_, GL_DEPTH_COMPONENT24, GL_DEPTH_ATTACHMENT);
    if (samples > 0) {
      attach(color_, GL_RGBA8, GL_COLOR_ATTACHMENT0);
    } else {
      glFramebufferTexture2D(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, GL_TEXTURE_2D, resolved_.name(), 0);
    }
    if (glCheckFramebufferStatus(GL_FRAMEBUFFER) != GL_FRAMEBUFFER_COMPLETE)
      throw Error("the driver cannot make an image of this size");
    width_ = width;
    height_ = height;
    samples_ = samples;
  }
  glBindFramebuffer(GL_FRAMEBUFFER, drawing_.name());
  glViewport(0, 0, width, height);
}

void Canvas::resolve() {
  if (samples_ > 0) {
    glBindFramebuffer(GL_READ_FRAMEBUFFER, drawing_.name());
    glBindFramebuffer(GL_DRAW_FRAMEBUFFER, reading_.name());
    glBlitFramebuffer(0, 0, width_, height_, 0, 0, width_, height_, GL_COLOR_BUFFER_BIT, GL_NEAREST);
  }
  glBindFramebuffer(GL_READ_FRAMEBUFFER, reading_.name());
}

}  // namespace patchlab
