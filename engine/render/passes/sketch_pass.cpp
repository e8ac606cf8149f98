#include "patchlab/render/passes/sketch_pass.h"

#include "patchlab/render/passes/piece_stream.h"

namespace patchlab {
namespace {

constexpr double text_height = 16;

// In pixels towards the eye: enough for a dot to clear a sloping surface that it lies in.
constexpr double dot_lift = 14;

std::uint32_t pack_ink(const Ink& ink) {
  return pack_bytes(ink.color.red, ink.color.green, ink.color.blue, std::lround(255 * std::clamp(ink.alpha, 0.0, 1.0)));
}

std::array<float, 3> to_floats(const Vec3& v) {
  return {static_cast<float>(v.x), static_cast<float>(v.y), static_cast<float>(v.z)};
}

// Narrows [range.x, range.y] to where a value that runs linearly from `at_0` to `at_1` is positive.
void keep_positive(Vec2& range, double at_0, double at_1) {
  if (at_0 < 0 && at_1 < 0)
    range = {1, 0};
  else if (at_0 < 0)
    range.x = std::max(range.x, at_0 / (at_0 - at_1));
  else if (at_1 < 0)
    range.y = std::min(range.y, at_0 / (at_0 - at_1));
}

}  // namespace

OverlayState::OverlayState() {
  glEnable(GL_BLEND);
  glEnable(GL_DEPTH_CLAMP);
  glDepthMask(GL_FALSE);
}

OverlayState::~OverlayState() {
  glDepthMask(GL_TRUE);
  glDisable(GL_DEPTH_CLAMP);
  glDisable(GL_BLEND);
}

void SketchPass::add_quad(const std::array<Vertex, 4>& corners) {
  for (const int i : {0, 1, 2, 2, 1, 3}) vertices_.push_back(corners[i]);
}

void SketchPass::add_capsule(const Vec3& from, const Vec3& to, double radius, const Ink& start, const Ink& end) {
  const double length = glm::length(Vec2(to - from));
  const Vec2 heading = length > 1e-6 ? Vec2(to - from) / length : Vec2(1, 0);
  const double reach = radius + 1;
  std::array<Vertex, 4> corners{};
  for (int i = 0; i < 4; ++i) {
    const Vec2 local(i & 1 ? reach : -reach, i & 2 ? reach : -reach);
    const Vec3 offset(local.x * heading + local.y * Vec2(-heading.y, heading.x), 0);
    corners[i] = {to_floats((i & 1 ? to : from) + offset),
                  to_texel({local.x + (i & 1 ? length : 0), local.y, length, radius}), pack_ink(i & 1 ? end : start)};
  }
  add_quad(corners);
}

void SketchPass::add_box(const Rect& rect, const Rect& texture, double radius, const Ink& ink) {
  std::array<Vertex, 4> corners{};
  for (int i = 0; i < 4; ++i) {
    const Vec2 corner(i & 1, i >> 1);
    corners[i] = {to_floats({rect.at(corner), 0}), to_texel({texture.at(corner), 0, radius}), pack_ink(ink)};
  }
  add_quad(corners);
}

void SketchPass::add_line(const Sketch::Line& line, const Projection& projection, double scale) {
  const View& view = projection.view;
  const double radius = line.width * scale / 2;
  // Clipping to just outside the tile keeps the coordinates small enough for float at any zoom.
  const Vec3 a = view.to_view(line.from);
  const Vec3 b = view.to_view(line.to);
  Vec2 range(0, 1);
  const auto w = [&](const Vec3& p) { return view.orthographic ? 1 : p.z; };
  if (!view.orthographic) keep_positive(range, a.z - 1e-3 * projection.near_plane, b.z - 1e-3 * projection.near_plane);
  for (int c = 0; c < 2; ++c) {
    const double focal = c == 0 ? view.focal : -view.focal;
    const double low = projection.tile.min[c] - view.size[c] / 2 - 2 * radius - 4;
    const double high = projection.tile.max[c] - view.size[c] / 2 + 2 * radius + 4;
    keep_positive(range, focal * a[c] - low * w(a), focal * b[c] - low * w(b));
    keep_positive(range, high * w(a) - focal * a[c], high * w(b) - focal * b[c]);
  }
  if (!(range.x <= range.y)) return;

  const double lift = line.layer == Layer::ground ? -2 : (line.from == line.to ? dot_lift : line_lift) * scale;
  const auto on_screen = [&](double t) {
    const Vec3 p = glm::mix(a, b, t);
    const double pixels = view.pixels_per_unit(p.z);
    const double depth = view.orthographic ? p.z - lift / pixels : p.z / (1 + lift / view.focal);
    return Vec3(view.size / 2.0 + Vec2(p.x, -p.y) * pixels,
                line.layer == Layer::backdrop ? 2 : std::max(projection.device_depth(depth), -1e6));
  };
  const auto ink_at = [&](double t) { return Ink{line.ink.color, line.ink.alpha * glm::mix(1.0, line.end_alpha, t)}; };
  add_capsule(on_screen(range.x), on_screen(range.y), radius, ink_at(range.x), ink_at(range.y));
}

void SketchPass::add_text(const Sketch::ScreenText& text, double scale) {
  const std::vector<GlyphAtlas::Glyph> glyphs = atlas_.glyphs_of(text.text);
  double width = 0;
  for (const GlyphAtlas::Glyph& glyph : glyphs) width += glyph.advance;
  const bool light = text.ink.color != shadow_color;
  for (const bool shadow : {true, false}) {
    Vec2 pen = text.at + Vec2(-text.align * width, 0.3 * text_height * scale) + (shadow ? std::round(scale) : 0.0);
    for (const GlyphAtlas::Glyph& glyph : glyphs) {
      const Rect quad{glm::round(pen) + glyph.quad.min, glm::round(pen) + glyph.quad.max};
      if (light || !shadow)
        add_box(quad, glyph.texture, -1, shadow ? Ink{shadow_color, 0.8 * text.ink.alpha} : text.ink);
      pen.x += glyph.advance;
    }
  }
}

void SketchPass::flush(Layer layer) {
  if (vertices_.empty()) return;
  gl::stream(buffer_, GL_ARRAY_BUFFER, std::span<const Vertex>(vertices_));
  gl::set_attribute(0, 3, GL_FLOAT, sizeof(Vertex), offsetof(Vertex, point));
  gl::set_attribute(1, 4, GL_FLOAT, sizeof(Vertex), offsetof(Vertex, form));
  gl::set_attribute(2, 4, GL_UNSIGNED_BYTE, sizeof(Vertex), offsetof(Vertex, tint));
  const auto draw_where = [&](GLenum test, double opacity) {
    glDepthFunc(test);
    program_->set("opacity", opacity);
    glDrawArrays(GL_TRIANGLES, 0, static_cast<GLsizei>(vertices_.size()));
  };
  if (layer == Layer::see_through) draw_where(GL_GREATER, 0.22);
  draw_where(layer == Layer::on_top ? GL_ALWAYS : GL_LEQUAL, 1);
  vertices_.clear();
}

void SketchPass::draw(const Sketch& sketch, const Projection& projection, double scale) {
  if (!program_) program_.emplace(std::vector{gl::load_stage("sketch.vert"), gl::load_stage("sketch.frag")});
  program_->use();
  program_->set("tile", Vec4(projection.tile.min, projection.tile.max - projection.tile.min));
  atlas_.set_height(static_cast<int>(std::clamp(std::lround(text_height * scale), 6L, 300L)));
  atlas_.bind();
  glBindVertexArray(array_.name());
  const OverlayState state;

  for (const Layer layer : {Layer::backdrop, Layer::ground, Layer::on_surface, Layer::see_through, Layer::on_top}) {
    for (const std::vector<Sketch::Line>* list : {&sketch.lines, &sketch.dots}) {
      for (const Sketch::Line& line : *list) {
        if (line.layer == layer) add_line(line, projection, scale);
        if (vertices_.size() > 300'000) flush(layer);
      }
    }
    flush(layer);
  }
  for (const Sketch::Label& label : sketch.labels) {
    if (projection.view.in_front(label.at))
      add_text({projection.view.project(label.at) + Vec2(8, -10) * scale, label.text, label.ink}, scale);
  }
  for (const Sketch::ScreenBox& box : sketch.screen_boxes) add_box(box.rect, {Vec2(0), Vec2(0)}, 1, box.ink);
  for (const Sketch::ScreenLine& line : sketch.screen_lines)
    add_capsule({line.from, 0}, {line.to, 0}, line.width * scale / 2, line.ink, line.ink);
  for (const Sketch::ScreenText& text : sketch.screen_texts) add_text(text, scale);
  flush(Layer::on_top);
}

}  // namespace patchlab
