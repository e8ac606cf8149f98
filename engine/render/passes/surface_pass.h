// Draws a model's surfaces through the tessellation shaders, or captures what they would draw.
#pragma once

#include <map>

#include "patchlab/gl/throttle.h"
#include "patchlab/render/frame.h"
#include "patchlab/render/passes/part_store.h"
#include "patchlab/render/passes/undercut_maps.h"
#include "patchlab/render/projection.h"

namespace patchlab {

class SurfacePass {
 public:
  SurfacePass(std::size_t page_texels, const PlanningLimits& limits);

  // Brings the GPU up to date and plans the frame.
  FrameStats prepare(const Frame& frame);
  // Leaves out most of the pieces that lie outside this part of the picture, until the next tile or `prepare`.
  void narrow_to(const Frame& frame, const Rect& tile);

  // If the frame checks draft. It plans other views, so it comes before `prepare`.
  void find_undercuts(const Frame& frame);

  // Those that are see-through come out opaque, unless they are drawn alone, for SeeThroughPass.
  void draw(const Frame& frame, const Projection& projection, Layers layers, bool with_skirts = true);
  // In the wireframe mode, the lines over the surfaces.
  void draw_wires(const Frame& frame, const Projection& projection);
  bool has_see_through(const Frame& frame) const;
  // As lines of this many pixels, over everything opaque.
  void draw_face_edges(const Frame& frame, const Projection& projection, double width);
  void capture(const Frame& frame, const Projection& projection, const TriangleVisitor& visit);

 private:
  using UsePlan = PartStore::UsePlan;

  FrameStats update(const Frame& frame);
  const gl::Program& program(std::initializer_list<const char*> files, std::string_view fragment_shader,
                             const std::vector<std::string>& defines);
  const gl::Program& program(const PieceKind& kind, std::string_view fragment_shader, std::vector<std::string> defines);
  void for_each_plan(const std::function<void(const PartStore&, const UsePlan&)>& visit) const;
  void draw_pieces(const Frame& frame, const Projection& projection, std::string_view fragment_shader,
                   const char* define, double lift, Layers layers);
  void compile_ahead(const Frame& frame, const Projection& projection, Layers layers);
  void draw_polygons(const Frame& frame, const Projection& projection, Layers layers);
  void draw_skirts(const Frame& frame, const Projection& projection, Layers layers);
  void capture_use(const Frame& frame, const Projection& projection, const PartStore& part, const UsePlan& plan,
                   const UseBatch& one, const TriangleVisitor& visit);
  std::vector<UseBatch> batches_with(Layers layers, const Frame& frame, const PartStore& part,
                                     const UsePlan& plan) const;

  // The coordinates that a batch is drawn in.
  struct Coordinates {
    Frame frame;
    ModelSpace space;
    Mat4 placement;  // to the scene's
  };
  // Sets all that differs from batch to batch.
  Coordinates place(const gl::Program& program, const Frame& frame, const Projection& projection, const PartStore& part,
                    const UsePlan& plan, const UseBatch& batch, double lift = 0);
  static void set_pixel_size(const gl::Program& program, const Coordinates& own);
  void set_shading(const gl::Program& program, const Frame& frame, const ModelSpace& space) const;

  std::size_t page_texels_;
  std::size_t patches_for_special_programs_;
  Planner fresh_planner_;
  std::map<Index, PartStore> parts_;  // as Model::part counts them; only those that have been in view
  UseStore uses_;
  bool is_placed_ = false;  // a model of patches alone takes shaders that move nothing
  gl::Uploader uploader_;
  gl::Throttle throttle_;
  std::map<std::string, gl::Program> programs_;
  std::set<GLuint> tried_programs_;  // by `compile_ahead`
  gl::VertexArray no_pieces_;
  gl::Texture color_map_;
  UndercutMaps undercuts_;
};

}  // namespace patchlab
