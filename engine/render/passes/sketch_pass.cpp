#include "patchlab/render/passes/sketch_pass.h"

#include "patchlab/render/passes/piece_stream.h"

namespace patchlab {
namespace {

constexpr int tallest_glyph = 256;  // in texels; larger letters are stretched

GlyphAtlas::Key key_of(const Letter& letter, int magnification) {
  return {std::clamp(static_cast<int>(std::lround(letter.height * magnification)), 1, tallest_glyph), letter.code};
}

std::uint32_t pack_ink(const Ink& ink) {
  return pack_bytes(ink.color.red, ink.color.green, ink.color.blue, std::lround(255 * std::clamp(ink.alpha, 0.0, 1.0)));
}

std::array<float, 3> to_floats(const Vec3& v) {
  return {static_cast<float>(v.x), static_cast<float>(v.y), static_cast<float>(v.z)};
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
  const double reach = radius + border_;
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

void SketchPass::add_polygon(const Sketch::Polygon& polygon, const View& view) {
  const std::vector<Vec2> corners = corners_in_view(view, polygon);
  const double depth = polygon.layer == Layer::backdrop ? 2 : 0;
  for (std::size_t k = 2; k < corners.size(); ++k) {
    for (const Vec2& corner : {corners[0], corners[k - 1], corners[k]})
      vertices_.push_back({to_floats({corner, depth}), to_texel({0, 0, 0, 1}), pack_ink(polygon.ink)});
  }
}

void SketchPass::add_line(const Sketch::Line& line, double lift, const Projection& projection, double scale) {
  constexpr std::size_t most_vertices = 300'000;  // in one draw
  const View& view = projection.view;
  const double radius = line.width * scale / 2;
  const double margin = 2 * radius + 4;
  const Vec3 a = view.to_view(line.from);
  const Vec3 b = view.to_view(line.to);
  const std::optional<Vec2> range =
      part_in_view(view, a, b, {projection.tile.min - margin, projection.tile.max + margin});
  if (!range) return;
  const auto on_screen = [&](double t) {
    const Vec3 p = glm::mix(a, b, t);
    const double pixels = view.pixels_per_unit(p.z);
    const double depth = view.orthographic ? p.z - lift / pixels : p.z / (1 + lift / view.focal);
    return Vec3(view.size / 2.0 + Vec2(p.x, -p.y) * pixels,
                line.layer == Layer::backdrop ? 2 : std::max(projection.device_depth(depth), -1e6));
  };
  const auto ink_at = [&](double t) { return Ink{line.ink.color, line.ink.alpha * glm::mix(1.0, line.end_alpha, t)}; };
  add_capsule(on_screen(range->x), on_screen(range->y), radius, ink_at(range->x), ink_at(range->y));
  if (vertices_.size() > most_vertices) flush();
}

void SketchPass::add_letters(const Typeset& set, const Vec2& start, const Ink& ink, int magnification) {
  const double fineness = magnification;
  for (const Letter& letter : set.letters) {
    const GlyphAtlas::Key key = key_of(letter, magnification);
    const GlyphAtlas::Glyph& glyph = atlas_.at(key);
    const double texel = key.first < tallest_glyph ? 1 / fineness : letter.height / tallest_glyph;
    const Vec2 pen = glm::round((start + letter.pen) * fineness) / fineness;
    add_box({pen + texel * glyph.quad.min, pen + texel * glyph.quad.max}, glyph.texture, -1, ink);
  }
}

void SketchPass::flush() {
  if (vertices_.empty()) return;
  gl::stream(buffer_, GL_ARRAY_BUFFER, std::span<const Vertex>(vertices_));
  gl::set_attribute(0, 3, GL_FLOAT, sizeof(Vertex), offsetof(Vertex, point));
  gl::set_attribute(1, 4, GL_FLOAT, sizeof(Vertex), offsetof(Vertex, form));
  gl::set_attribute(2, 4, GL_UNSIGNED_BYTE, sizeof(Vertex), offsetof(Vertex, tint));
  glDrawArrays(GL_TRIANGLES, 0, static_cast<GLsizei>(vertices_.size()));
  vertices_.clear();
}

void SketchPass::draw_layer(const Frame& frame, const Projection& projection, Layer layer, bool where_hidden) {
  const double scale = frame.line_scale;
  glDepthFunc(where_hidden ? GL_GREATER : layer == Layer::on_top ? GL_ALWAYS : GL_LEQUAL);
  program_->set("opacity", where_hidden ? hidden_opacity : 1);
  for (const Sketch::Polygon& polygon : frame.sketch->polygons) {
    if (polygon.layer == layer) add_polygon(polygon, frame.view);
  }
  for (const Sketch::Line& line : frame.sketch->lines) {
    if (line.layer == layer) add_line(line, line.lift(scale), projection, scale);
  }
  for (const Sketch::Dot& dot : frame.sketch->dots) {
    if (dot.layer != layer) continue;
    if (dot.has_outline(where_hidden))
      add_line({dot.at, dot.at, {frame.theme.halo}, dot.diameter + 2 * dot_outline_width, layer}, dot_lift * scale,
               projection, scale);
    add_line({dot.at, dot.at, dot.ink, dot.diameter, layer}, dot_lift * scale, projection, scale);
  }
  flush();
}

void SketchPass::draw_screen_items(const Frame& frame, const Projection& projection) {
  constexpr int halo_copies = 8;
  const Sketch& sketch = *frame.sketch;
  const double scale = frame.line_scale;
  std::vector<Typeset> sets;
  std::set<GlyphAtlas::Key> keys;
  for (const Sketch::ScreenText& text : sketch.screen_texts) {
    for (const Letter& letter : sets.emplace_back(typeset(text.words, text.height * scale)).letters)
      keys.insert(key_of(letter, projection.magnification));
  }
  atlas_.hold(std::move(keys));

  for (const Sketch::ScreenBox& box : sketch.screen_boxes) add_box(box.rect, {Vec2(0), Vec2(0)}, 1, box.ink);
  for (const Sketch::ScreenLine& line : sketch.screen_lines)
    add_capsule({line.from, 0}, {line.to, 0}, line.width * scale / 2, line.ink, line.ink);
  for (std::size_t i = 0; i < sets.size(); ++i) {
    const Sketch::ScreenText& text = sketch.screen_texts[i];
    const Vec2 start = text.at + Vec2(-text.align * sets[i].width, baseline_drop * text.height * scale);
    for (int k = 0; text.has_halo && k < halo_copies; ++k) {
      const double turn = 2 * pi * k / halo_copies;
      add_letters(sets[i], start + halo_width * scale * Vec2(std::cos(turn), std::sin(turn)), {frame.theme.halo, 0.6},
                  projection.magnification);
    }
    add_letters(sets[i], start, text.ink, projection.magnification);
  }
  flush();
}

void SketchPass::draw(const Frame& frame, const Projection& projection) {
  // Reading glyphs slows every line down. The window has them from the start, so that it never waits for a shader.
  const bool needs_glyphs = frame.lifetime == Lifetime::lasting || !frame.sketch->screen_texts.empty();
  if (!program_ || (needs_glyphs && !has_glyphs_)) {
    has_glyphs_ = needs_glyphs;
    program_.emplace(
        std::vector{gl::load_stage("sketch.vert"),
                    gl::load_stage("sketch.frag", std::vector<std::string>(has_glyphs_ ? 1 : 0, "GLYPHS"))});
  }
  program_->use();
  program_->set("tile", Vec4(projection.tile.min, projection.tile.max - projection.tile.min));
  program_->set("magnification", 1.0 * projection.magnification);
  border_ = 1.0 / projection.magnification;
  atlas_.hold({});
  glBindVertexArray(array_.name());
  const OverlayState state;
  for (const Layer layer : all_layers) {
    if (layer == Layer::see_through) draw_layer(frame, projection, layer, true);
    draw_layer(frame, projection, layer, false);
  }
  draw_screen_items(frame, projection);
}

}  // namespace patchlab
