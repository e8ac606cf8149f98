// Draws a model's surfaces through the tessellation shaders, or captures what they would draw.
#pragma once

#include <map>

#include "patchlab/render/frame.h"
#include "patchlab/render/passes/mark_store.h"
#include "patchlab/render/passes/piece_store.h"
#include "patchlab/render/passes/ribbon_stream.h"
#include "patchlab/render/passes/swatch_store.h"
#include "patchlab/render/passes/trim_store.h"
#include "patchlab/render/projection.h"

namespace patchlab {

class SurfacePass {
 public:
  SurfacePass(std::size_t page_texels, const PlanningLimits& limits);

  // Brings the GPU up to date and plans the frame. Adds the depths that it covers to `depths`.
  FrameStats prepare(const Frame& frame, DepthRange& depths);

  void draw(const Frame& frame, const Projection& projection);
  void capture(const Frame& frame, const Projection& projection, const TriangleVisitor& visit);

  const ModelSpace& space() const { return store_.space(); }

 private:
  void make_ribbons(const Frame& frame, FrameStats& stats);
  const gl::Program& program(std::initializer_list<const char*> files, std::string_view fragment_shader,
                             const std::vector<std::string>& defines);
  const gl::Program& program(const PieceStore::Kind& kind, std::string_view fragment_shader,
                             std::vector<std::string> defines);
  void draw_ribbons(const Frame& frame, const Projection& projection);
  void draw_batches(const Frame& frame, const Projection& projection, std::string_view fragment_shader,
                    const char* define, double lift);
  void set_shading(const gl::Program& program, const Frame& frame) const;

  SwatchStore store_;
  Planner planner_;
  TrimStore trims_;
  MarkStore marks_;
  PieceStore pieces_;
  RibbonStream ribbons_;
  std::optional<std::tuple<std::uint64_t, View, double, Vec3>> ribbons_made_for_;  // revision, gap and origin too
  GapLimit ribbon_limit_ = GapLimit::none;
  gl::Uploader uploader_;
  std::map<std::string, gl::Program> programs_;
  gl::Texture color_map_;
};

}  // namespace patchlab
