// Draws a model's surfaces through the tessellation shaders, or captures what they would draw.
#pragma once

#include <map>

#include "patchlab/render/frame.h"
#include "patchlab/render/passes/coedge_store.h"
#include "patchlab/render/passes/mark_store.h"
#include "patchlab/render/passes/piece_store.h"
#include "patchlab/render/passes/subpatch_store.h"
#include "patchlab/render/passes/trim_store.h"
#include "patchlab/render/projection.h"

namespace patchlab {

class SurfacePass {
 public:
  SurfacePass(std::size_t page_texels, const PlanningLimits& limits);

  // Brings the GPU up to date and plans the frame. Adds the depths that it covers to `depths`.
  FrameStats prepare(const Frame& frame, DepthRange& depths);

  void draw(const Frame& frame, const Projection& projection);
  // As lines of this many pixels, over everything opaque.
  void draw_face_edges(const Frame& frame, const Projection& projection, double width);
  void capture(const Frame& frame, const Projection& projection, const TriangleVisitor& visit);

  const ModelSpace& space() const { return store_.space(); }

 private:
  FrameStats update(const Frame& frame, DepthRange& depths);
  const gl::Program& program(std::initializer_list<const char*> files, std::string_view fragment_shader,
                             const std::vector<std::string>& defines);
  const gl::Program& program(const PieceKind& kind, std::string_view fragment_shader, std::vector<std::string> defines);
  void draw_skirts(const Frame& frame, const Projection& projection);
  void draw_batches(const Frame& frame, const Projection& projection, std::string_view fragment_shader,
                    const char* define, double lift);
  void set_shading(const gl::Program& program, const Frame& frame) const;

  SubpatchStore store_;
  Planner planner_;
  TrimStore trims_;
  MarkStore marks_;
  PieceStore pieces_;
  CoedgeStore coedges_;
  gl::Uploader uploader_;
  std::map<std::string, gl::Program> programs_;
  gl::Texture color_map_;
};

}  // namespace patchlab
