// Draws a model's surfaces through the tessellation shaders, or captures what they would draw.
#pragma once

#include <map>

#include "patchlab/render/frame.h"
#include "patchlab/render/passes/piece_stream.h"
#include "patchlab/render/passes/ribbon_stream.h"
#include "patchlab/render/passes/swatch_store.h"
#include "patchlab/render/passes/trim_store.h"
#include "patchlab/render/projection.h"
#include "patchlab/tessellation/planner.h"

namespace patchlab {

class SurfacePass {
 public:
  explicit SurfacePass(std::size_t page_texels);

  // Brings the GPU up to date and plans the frame. Adds the depths that it covers to `depths`.
  FrameStats prepare(const Frame& frame, DepthRange& depths);

  void draw(const Frame& frame, const Projection& projection);
  void capture(const Frame& frame, const Projection& projection, const TriangleVisitor& visit);

  const ModelSpace& space() const { return store_.space(); }

 private:
  struct Batch {
    std::size_t first;
    std::size_t count;
    std::size_t triangles;
    std::uint16_t page;
    SwatchPath path;
    bool is_cut;
  };

  void make_batches(const Frame& frame, const Plan& plan, std::span<PackedPiece> packed);
  GapLimit make_ribbons(const Frame& frame);
  const gl::Program& program(std::initializer_list<const char*> files, std::string_view fragment_shader,
                             const std::vector<std::string>& defines);
  const gl::Program& program(const Batch& batch, std::string_view fragment_shader, std::vector<std::string> defines);
  void draw_ribbons(const Frame& frame, const Projection& projection);
  void draw_batches(const Frame& frame, const Projection& projection, std::string_view fragment_shader,
                    const char* define, double lift);
  void set_shading(const gl::Program& program, const Frame& frame) const;

  SwatchStore store_;
  Planner planner_;
  TrimStore trims_;
  PieceStream stream_;
  RibbonStream ribbons_;
  std::vector<Batch> batches_;
  std::map<std::string, gl::Program> programs_;
  gl::Texture color_map_;
};

}  // namespace patchlab
