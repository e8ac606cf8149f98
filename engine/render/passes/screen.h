// What the passes that work on whole pictures share.
#pragma once

#include <optional>

#include "patchlab/gl/program.h"
#include "patchlab/render/projection.h"

namespace patchlab {

// A fragment shader that is run once for each pixel of the target. It is compiled when first used.
class ScreenProgram {
 public:
  explicit ScreenProgram(const char* file, std::vector<std::string> defines = {})
      : file_(file), defines_(std::move(defines)) {}

  // Makes it current, for a target that shows this projection's tile.
  const gl::Program& use(const Projection& projection);
  void draw() const;
  // Only over this part of the picture, in its pixels.
  void draw(const Rect& part) const;

 private:
  const char* file_;
  std::vector<std::string> defines_;
  std::optional<gl::Program> program_;
  gl::VertexArray array_;
  Rect tile_;
};

// The pixels that hold the hull of the points: all of them, if a point is behind the eye.
Rect pixels_around(const View& view, std::span<const Vec3> points, double margin);

// A texture that is filtered and clamped, and can be drawn into.
class Sheet {
 public:
  // Binds it. Its contents are undefined if the size has changed and there are no `values`, which are floats.
  void shape(const glm::ivec2& size, GLenum format, const float* values = nullptr);
  void bind(int unit) const;
  void make_target(const Sheet* depths = nullptr) const;

 private:
  glm::ivec2 size_{0};
  GLenum format_ = 0;
  gl::Texture texture_;
  gl::Framebuffer framebuffer_;
};

// Puts the target and the viewport back when it ends.
class TargetKeeper {
 public:
  TargetKeeper();
  TargetKeeper(const TargetKeeper&) = delete;
  TargetKeeper& operator=(const TargetKeeper&) = delete;
  ~TargetKeeper();

  GLuint framebuffer() const { return framebuffer_; }
  glm::ivec2 size() const { return {viewport_[2], viewport_[3]}; }

 private:
  GLuint framebuffer_;
  std::array<GLint, 4> viewport_{};
};

}  // namespace patchlab
