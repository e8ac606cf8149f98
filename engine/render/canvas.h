// An offscreen, multisampled target, resolved into a texture of sRGB colours multiplied by alpha.
#pragma once

#include "patchlab/gl/objects.h"

namespace patchlab {

class Canvas {
 public:
  // Makes it the target of drawing, at this size. Samples beyond the driver's limit are left out.
  void bind(int width, int height, int samples);

  // Leaves the resolved picture bound for reading.
  void resolve();

  GLuint texture() const { return resolved_.name(); }

 private:
  int width_ = 0;
  int height_ = 0;
  int samples_ = 0;
  gl::Framebuffer drawing_;
  gl::Framebuffer reading_;
  gl::Renderbuffer color_;
  gl::Renderbuffer depth_;
  gl::Texture resolved_;
};

}  // namespace patchlab
