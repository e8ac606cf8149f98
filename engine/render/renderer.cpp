#include "patchlab/render/renderer.h"

#include <future>

#include "patchlab/gl/context.h"
#include "patchlab/render/canvas.h"
#include "patchlab/render/passes/averaging_pass.h"
#include "patchlab/render/passes/curve_pass.h"
#include "patchlab/render/passes/fill_pass.h"
#include "patchlab/render/passes/outline_pass.h"
#include "patchlab/render/passes/reference_pass.h"
#include "patchlab/render/passes/see_through_pass.h"
#include "patchlab/render/passes/shadow_pass.h"
#include "patchlab/render/passes/sketch_pass.h"
#include "patchlab/render/passes/surface_pass.h"

namespace patchlab {
namespace {

// Every driver has this many samples in a pixel. More come from drawing larger.
constexpr int native_samples = 4;

// Each tile draws many of the triangles again, and larger tiles take longer to allocate. With fewer triangles than
// this, tiles that are smaller by these factors are quicker. Short rows of them leave less to compress after the last
// is drawn.
constexpr std::size_t triangles_for_large_tiles = 30'000;
constexpr glm::ivec2 small_tile_divisors(2, 4);

}  // namespace

struct Renderer::Passes {
  explicit Passes(const RenderLimits& limits)
      : surfaces(limits.page_texels, limits.planning), curves(limits.page_texels) {}

  SurfacePass surfaces;
  CurvePass curves;
  FillPass fills;
  ReferencePass references;
  SketchPass sketch;
  ShadowPass shadows;
  OutlinePass outline;
  SeeThroughPass see_through;
  AveragingPass averaging;
  std::optional<Canvas> spare;  // left by `warm_up` for the next picture
};

Renderer::Renderer(const RenderLimits& limits)
    : passes_(std::make_unique<Passes>(limits)), tile_side_(limits.tile_side) {}

Renderer::~Renderer() = default;

void Renderer::prepare(const Frame& frame) {
  stats_ = passes_->surfaces.prepare(frame);
  stats_.limit = std::max(stats_.limit, passes_->curves.prepare(frame, stats_.depths));
}

void Renderer::prepare_to_draw(const Frame& frame) {
  passes_->surfaces.find_undercuts(frame);
  passes_->shadows.prepare_ground(frame, [&] {
    prepare(frame);
    Frame plain = frame;
    plain.shading.mode = ShadingMode::normals;
    plain.lifetime = Lifetime::one_view;  // occlusion waits for the camera to rest, so it need compile nothing ahead
    const Projection whole(frame.view, frame.view.screen(), stats_.depths);
    passes_->shadows.prepare_occlusion(frame, whole, [&] { passes_->surfaces.draw(plain, whole, Layers::opaque); });
  });
}

void Renderer::draw_tile(const Frame& frame, const Projection& projection) {
  const glm::vec4 clear(frame.transparent || frame.is_vector ? Vec4(0) : Vec4(shares_of(frame.theme.background), 1));
  glClearColor(clear.x, clear.y, clear.z, clear.w);
  glClear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT);
  glEnable(GL_DEPTH_TEST);
  glDepthFunc(GL_LEQUAL);
  glBlendFunc(GL_ONE, GL_ONE_MINUS_SRC_ALPHA);
  const bool sees_through =
      frame.shows_opacity && shows_own_look(frame.shading.mode) && passes_->surfaces.has_see_through(frame);
  passes_->surfaces.draw(frame, projection, sees_through ? Layers::opaque : Layers::all);
  passes_->shadows.draw_ground(frame, projection, clear);
  passes_->references.draw(frame, projection);
  passes_->surfaces.draw_wires(frame, projection);
  passes_->shadows.dim_surfaces(frame, projection);
  passes_->fills.draw(frame, projection, Layers::opaque);
  if (sees_through && frame.is_ghosted) {
    SeeThroughPass::draw_ghosts(frame, [&] { passes_->surfaces.draw(frame, projection, Layers::see_through, false); });
  } else if (sees_through) {
    passes_->see_through.draw(frame, projection, [&](bool with_skirts) {
      passes_->surfaces.draw(frame, projection, Layers::see_through, with_skirts);
    });
  }
  if (frame.has_outline() && frame.model->placed_patch_count() > 0) passes_->outline.draw(frame, projection);
  passes_->fills.draw(frame, projection, Layers::see_through);
  if (!frame.is_vector && !frame.has_curves_as_lines()) passes_->curves.draw(frame, projection);
  if (frame.sketch != nullptr && frame.sketch->face_edge_width > 0)
    passes_->surfaces.draw_face_edges(frame, projection, frame.sketch->face_edge_width * frame.line_scale);
  if (frame.sketch != nullptr && !frame.is_vector) passes_->sketch.draw(frame, projection);
  glDisable(GL_DEPTH_TEST);
  gl::check_errors("drawing");
}

unsigned Renderer::texture_of(const Reference& reference) { return passes_->references.texture_of(reference); }

FrameStats Renderer::draw(const Frame& frame) {
  prepare_to_draw(frame);
  draw_tile(frame, {frame.view, frame.view.screen(), stats_.depths});
  return stats_;
}

struct Renderer::Tiling {
  Tiling(const Frame& frame, int wanted_samples, int tile_side, std::size_t triangles)
      : samples(std::min(wanted_samples, native_samples)),
        magnification(static_cast<int>(std::ceil(std::sqrt(1.0 * wanted_samples / native_samples)))) {
    const glm::ivec2 whole(frame.view.size);
    const glm::ivec2 divisors = triangles < triangles_for_large_tiles ? small_tile_divisors : glm::ivec2(1);
    const glm::ivec2 side = glm::max(tile_side / magnification / divisors, 1);
    const glm::ivec2 tiles = (whole + side - 1) / side;
    size = (whole + tiles - 1) / tiles;
    // Derivatives come from blocks of 2 by 2 pixels, which an odd side would shift from tile to tile.
    size = glm::min(size + size % 2, whole);
    // Tiles overlap, since a wireframe would outline the triangles that their edges clip. An outline looks further.
    if (size != whole) margin = 2 + (frame.has_outline() ? static_cast<int>(outline_width * frame.line_scale) : 0);
  }

  int samples;
  int magnification;
  glm::ivec2 size{};  // of a tile, in the picture's pixels
  int margin = 0;
};

// The pixels go to rows that are as long as the picture's.
void Renderer::read_tile(const Frame& frame, const Tiling& tiling, Canvas& canvas, const glm::ivec2& corner,
                         Pixel* first) {
  const glm::ivec2 whole(frame.view.size);
  const glm::ivec2 size = tiling.magnification * (tiling.size + 2 * tiling.margin);
  canvas.bind(size.x, size.y, tiling.samples);
  Projection projection(frame.view, {corner - tiling.margin, corner + tiling.size + tiling.margin}, stats_.depths);
  projection.magnification = tiling.magnification;
  passes_->surfaces.narrow_to(frame, projection.tile);
  draw_tile(frame, projection);
  passes_->averaging.read(canvas, projection, {corner, glm::min(corner + tiling.size, whole)}, first, whole.x);
}

void Renderer::render_rows(const Frame& frame, int samples, const std::function<void(std::span<const Pixel>)>& take) {
  prepare_to_draw(frame);
  const glm::ivec2 whole(frame.view.size);
  const Tiling tiling(frame, samples, tile_side_, stats_.triangles);
  Canvas canvas = passes_->spare ? std::move(*passes_->spare) : Canvas();
  passes_->spare.reset();
  std::future<void> taking;  // the last band, while the next is drawn
  for (glm::ivec2 corner(0); corner.y < whole.y; corner.y += tiling.size.y) {
    std::vector<Pixel> band(static_cast<std::size_t>(whole.x) * std::min(tiling.size.y, whole.y - corner.y));
    for (corner.x = 0; corner.x < whole.x; corner.x += tiling.size.x)
      read_tile(frame, tiling, canvas, corner, &band[corner.x]);
    if (taking.valid()) taking.get();
    taking = std::async(std::launch::async, [&take, rows = std::move(band)] { take(rows); });
  }
  taking.get();
}

void Renderer::warm_up(const Frame& frame, int samples) {
  prepare_to_draw(frame);
  const Tiling tiling(frame, samples, tile_side_, stats_.triangles);
  const glm::ivec2 whole(frame.view.size);
  std::vector<Pixel> band(static_cast<std::size_t>(whole.x) * tiling.size.y);
  read_tile(frame, tiling, passes_->spare.emplace(), (whole - tiling.size) / 2, band.data());
}

Image Renderer::render(const Frame& frame, int samples) {
  Image image{static_cast<int>(frame.view.size.x), static_cast<int>(frame.view.size.y), {}};
  render_rows(frame, samples,
              [&](std::span<const Pixel> rows) { image.pixels.insert(image.pixels.end(), rows.begin(), rows.end()); });
  return image;
}

std::string Renderer::render_png(const Frame& frame, int samples) {
  PngEncoder png(static_cast<int>(frame.view.size.x), static_cast<int>(frame.view.size.y));
  render_rows(frame, samples, [&](std::span<const Pixel> rows) { png.add_rows(rows); });
  return png.finish();
}

void Renderer::render_depths(const Frame& frame,
                             const std::function<void(const Rect&, std::span<const double>)>& take) {
  Frame alone = frame;
  alone.transparent = true;
  alone.shows_opacity = false;
  alone.sketch = nullptr;
  alone.shadows.reset();
  alone.shading.least_draft = 0;
  prepare(alone);
  const Projection projection(frame.view, frame.view.screen(), stats_.depths);
  const glm::ivec2 size(frame.view.size);
  Canvas canvas;
  for (int top = 0; top < size.y; top += tile_side_) {
    for (int left = 0; left < size.x; left += tile_side_) {
      const int width = std::min(tile_side_, size.x - left);
      const int height = std::min(tile_side_, size.y - top);
      const Rect tile{{left, top}, {left + width, top + height}};
      canvas.bind(width, height, 1);
      draw_tile(alone, {frame.view, tile, stats_.depths});
      std::vector<Pixel> colors(static_cast<std::size_t>(width) * height);
      std::vector<float> stored(colors.size());
      glReadPixels(0, 0, width, height, GL_RGBA, GL_UNSIGNED_BYTE, colors.data());
      glReadPixels(0, 0, width, height, GL_DEPTH_COMPONENT, GL_FLOAT, stored.data());
      gl::check_errors("reading the picture");
      std::vector<double> depths;
      depths.reserve(colors.size());
      for (std::size_t row = colors.size(); row > 0; row -= width) {
        for (std::size_t k = row - width; k < row; ++k)
          depths.push_back(colors[k].alpha == 0 ? infinity : projection.depth_at(2.0 * stored[k] - 1));
      }
      take(tile, depths);
    }
  }
}

FrameStats Renderer::capture(const Frame& frame, const TriangleVisitor& triangle, const LineVisitor& line) {
  Canvas canvas;  // drawing needs a framebuffer, even with rasterisation off
  canvas.bind(1, 1, 1);
  prepare(frame);
  const Projection projection(frame.view, frame.view.screen(), stats_.depths);
  passes_->surfaces.capture(frame, projection, triangle);
  if (line) passes_->curves.capture(projection, line);
  gl::check_errors("capturing the triangles");
  return stats_;
}

}  // namespace patchlab
