#include "patchlab/render/renderer.h"

#include "patchlab/gl/context.h"
#include "patchlab/render/canvas.h"
#include "patchlab/render/passes/curve_pass.h"
#include "patchlab/render/passes/sketch_pass.h"
#include "patchlab/render/passes/surface_pass.h"

namespace patchlab {
namespace {

// Averaging the samples of an edge multiplied its colour by its coverage.
Pixel with_straight_alpha(const Pixel& p) {
  if (p.alpha == 0 || p.alpha == 255) return p;
  const auto channel = [&](int value) {
    return static_cast<std::uint8_t>(std::min(255, (255 * value + p.alpha / 2) / p.alpha));
  };
  return {channel(p.red), channel(p.green), channel(p.blue), p.alpha};
}

}  // namespace

struct Renderer::Passes {
  explicit Passes(const RenderLimits& limits)
      : surfaces(limits.page_texels, limits.planning), curves(limits.page_texels) {}

  SurfacePass surfaces;
  CurvePass curves;
  SketchPass sketch;
  std::optional<Canvas> spare;  // left by `warm_up` for the next picture
};

Renderer::Renderer(const RenderLimits& limits)
    : passes_(std::make_unique<Passes>(limits)), tile_side_(limits.tile_side) {}

Renderer::~Renderer() = default;

void Renderer::prepare(const Frame& frame) {
  DepthRange depths;
  stats_ = passes_->surfaces.prepare(frame, depths);
  stats_.limit = std::max(stats_.limit, passes_->curves.prepare(frame, passes_->surfaces.space(), depths));
  stats_.depths = depths;
}

void Renderer::draw_tile(const Frame& frame, const Rect& tile) {
  const auto shade = [&](int channel) { return frame.transparent ? 0 : static_cast<float>(channel) / 255; };
  glClearColor(shade(background_color.red), shade(background_color.green), shade(background_color.blue), shade(255));
  glClear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT);
  glEnable(GL_DEPTH_TEST);
  glDepthFunc(GL_LEQUAL);
  glBlendFunc(GL_ONE, GL_ONE_MINUS_SRC_ALPHA);
  const Projection projection(frame.view, tile, stats_.depths);
  passes_->surfaces.draw(frame, projection);
  passes_->curves.draw(frame, passes_->surfaces.space(), projection);
  if (frame.sketch != nullptr && frame.sketch->face_edge_width > 0)
    passes_->surfaces.draw_face_edges(frame, projection, frame.sketch->face_edge_width * frame.line_scale);
  if (frame.sketch != nullptr) passes_->sketch.draw(*frame.sketch, projection, frame.line_scale);
  glDisable(GL_DEPTH_TEST);
  gl::check_errors("drawing");
}

FrameStats Renderer::draw(const Frame& frame) {
  prepare(frame);
  draw_tile(frame, frame.view.screen());
  return stats_;
}

void Renderer::render_rows(const Frame& frame, int samples, const std::function<void(std::span<const Pixel>)>& take) {
  prepare(frame);
  const auto width = static_cast<int>(frame.view.size.x);
  const auto height = static_cast<int>(frame.view.size.y);
  const auto even_share = [&](int total) {
    const int tiles = (total + tile_side_ - 1) / tile_side_;
    return (total + tiles - 1) / tiles;
  };
  const int tile_width = even_share(width);
  const int tile_height = even_share(height);
  Canvas canvas = passes_->spare ? std::move(*passes_->spare) : Canvas();
  passes_->spare.reset();
  // Tiles overlap, since a wireframe would outline the triangles that their edges clip.
  const int margin = tile_width < width || tile_height < height ? 2 : 0;
  std::vector<Pixel> tile(static_cast<std::size_t>(tile_width) * tile_height);
  std::vector<Pixel> band;
  for (int top = 0; top < height; top += tile_height) {
    const int rows = std::min(tile_height, height - top);
    band.resize(static_cast<std::size_t>(width) * rows);
    for (int left = 0; left < width; left += tile_width) {
      canvas.bind(tile_width + 2 * margin, tile_height + 2 * margin, samples);
      draw_tile(frame, {{left - margin, top - margin}, {left + tile_width + margin, top + tile_height + margin}});
      canvas.resolve();
      glReadPixels(margin, margin, tile_width, tile_height, GL_RGBA, GL_UNSIGNED_BYTE, tile.data());
      gl::check_errors("reading the picture");
      for (int y = 0; y < rows; ++y) {
        const Pixel* row = &tile[static_cast<std::size_t>(tile_height - 1 - y) * tile_width];
        std::transform(row, row + std::min(tile_width, width - left), &band[static_cast<std::size_t>(y) * width + left],
                       with_straight_alpha);
      }
    }
    take(band);
  }
}

void Renderer::warm_up(const Frame& frame, int samples) {
  if (std::max(frame.view.size.x, frame.view.size.y) > tile_side_) return;
  Canvas& canvas = passes_->spare.emplace();
  canvas.bind(static_cast<int>(frame.view.size.x), static_cast<int>(frame.view.size.y), samples);
  draw(frame);
  canvas.resolve();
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
  alone.sketch = nullptr;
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
      draw_tile(alone, tile);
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
  if (line) passes_->curves.capture(passes_->surfaces.space(), projection, line);
  gl::check_errors("capturing the triangles");
  return stats_;
}

}  // namespace patchlab
