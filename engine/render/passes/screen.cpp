#include "patchlab/render/passes/screen.h"

namespace patchlab {

const gl::Program& ScreenProgram::use(const Projection& projection) {
  if (!program_) program_.emplace(std::vector{gl::load_stage("screen.vert"), gl::load_stage(file_, defines_)});
  program_->use();
  const Vec2 size = projection.view.size;
  tile_ = projection.tile;
  program_->set("window", Vec4(Vec2(tile_.min.x, size.y - tile_.max.y) / size, (tile_.max - tile_.min) / size));
  return *program_;
}

void ScreenProgram::draw() const {
  glBindVertexArray(array_.name());
  glDrawArrays(GL_TRIANGLES, 0, 3);
}

void ScreenProgram::draw(const Rect& part) const {
  glm::ivec4 viewport;
  glGetIntegerv(GL_VIEWPORT, &viewport.x);
  const auto in_target = [&](const Vec2& pixel) {
    const Vec2 share = glm::clamp(tile_.local(pixel), 0.0, 1.0);
    return Vec2(viewport) + Vec2(share.x * viewport.z, (1 - share.y) * viewport.w);
  };
  const glm::ivec2 low(glm::floor(in_target({part.min.x, part.max.y})));
  const glm::ivec2 size = glm::ivec2(glm::ceil(in_target({part.max.x, part.min.y}))) - low;
  if (size.x <= 0 || size.y <= 0) return;
  glEnable(GL_SCISSOR_TEST);
  glScissor(low.x, low.y, size.x, size.y);
  draw();
  glDisable(GL_SCISSOR_TEST);
}

Rect pixels_around(const View& view, std::span<const Vec3> points, double margin) {
  Rect around{view.size, Vec2(0)};
  for (const Vec3& point : points) {
    if (!view.in_front(point)) return {Vec2(-margin), view.size + margin};
    const Vec2 pixel = view.project(point);
    around = {glm::min(around.min, pixel - margin), glm::max(around.max, pixel + margin)};
  }
  return around;
}

void Sheet::shape(const glm::ivec2& size, GLenum format, const float* values) {
  bind(0);
  if (size == size_ && format == format_ && values == nullptr) return;
  const GLenum layout = format == GL_DEPTH_COMPONENT24 ? GL_DEPTH_COMPONENT : GL_RED;
  glTexImage2D(GL_TEXTURE_2D, 0, static_cast<GLint>(format), size.x, size.y, 0, layout, GL_FLOAT, values);
  glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_LINEAR);
  for (const GLenum wrap : {GL_TEXTURE_WRAP_S, GL_TEXTURE_WRAP_T})
    glTexParameteri(GL_TEXTURE_2D, wrap, GL_CLAMP_TO_EDGE);
  size_ = size;
  format_ = format;
}

void Sheet::bind(int unit) const {
  glActiveTexture(GL_TEXTURE0 + unit);
  glBindTexture(GL_TEXTURE_2D, texture_.name());
}

void Sheet::make_target(const Sheet* depths) const {
  glBindFramebuffer(GL_FRAMEBUFFER, framebuffer_.name());
  glFramebufferTexture2D(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, GL_TEXTURE_2D, texture_.name(), 0);
  if (depths != nullptr)
    glFramebufferTexture2D(GL_FRAMEBUFFER, GL_DEPTH_ATTACHMENT, GL_TEXTURE_2D, depths->texture_.name(), 0);
  glViewport(0, 0, size_.x, size_.y);
}

TargetKeeper::TargetKeeper() : framebuffer_(gl::get_integer(GL_DRAW_FRAMEBUFFER_BINDING)) {
  glGetIntegerv(GL_VIEWPORT, viewport_.data());
}

TargetKeeper::~TargetKeeper() {
  glBindFramebuffer(GL_FRAMEBUFFER, framebuffer_);
  glViewport(viewport_[0], viewport_[1], viewport_[2], viewport_[3]);
}

}  // namespace patchlab
