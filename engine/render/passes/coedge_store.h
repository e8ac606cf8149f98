// The GPU's copy of the steps along the faces' coedges, and of this view's bridges, as coedge.glsl reads them.
#pragma once

#include "patchlab/gl/program.h"
#include "patchlab/render/frame.h"
#include "patchlab/render/passes/run_store.h"
#include "patchlab/render/passes/shortcuts.h"
#include "patchlab/tessellation/close_up.h"
#include "patchlab/tessellation/coedge_planner.h"

namespace patchlab {

class CoedgeStore {
 public:
  // What steps must share to be drawn together.
  struct Kind {
    std::uint16_t page;
    bool is_bicubic;  // as their subpatches are stored
    bool has_lines;
    bool is_on_flat_face;   // which needs no skirt while it is drawn as a polygon
    bool runs_along_sides;  // as in FlatFaces
    bool is_spare;          // the step across the edge can draw the skirt of both
    Stance stance;          // without its rank

    std::uint32_t number() const;
    static Kind numbered(std::uint32_t number);
  };

  // Returns GapLimit::bridged if a bridge is wider than the gap. Throws Error if the driver cannot hold the steps.
  GapLimit update(const Frame& frame, const TurnedSpace& space, const SubpatchStore& subpatches,
                  const Shortcuts& shortcuts, gl::Uploader& uploader);

  std::span<const RunStore::Draws> draws() const { return runs_.draws(); }
  // Sets what coedge.glsl declares.
  void apply(const gl::Program& program, double gap) const;
  void draw(const RunStore::Draws& draws, const UseBatch& uses) const;

 private:
  struct Row {
    std::array<float, 3> vector;
    std::uint32_t word;
  };
  struct PackedStep {
    std::array<Row, 7> rows;
    Texel uvs;
  };

  void add(const Model& model, const SubpatchStore& subpatches, const Shortcuts& shortcuts, const CoedgePoint& from,
           const CoedgePoint& to, const std::array<Vec3, 5>& vectors, std::uint32_t uses);
  void bind_buffer();

  CoedgePlanner planner_;
  TurnedSpace space_;
  GapLimit limit_ = GapLimit::none;
  RunStore runs_{sizeof(PackedStep)};
  std::vector<RunStore::Entry<PackedStep>> entries_;
  gl::Texture texture_;
  gl::VertexArray array_;
  gl::Buffer indices_;
  std::size_t indexed_steps_ = 0;
};

}  // namespace patchlab
