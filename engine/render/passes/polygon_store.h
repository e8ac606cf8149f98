// The GPU's copy of a part's flat faces, as triangles for one scale.
#pragma once

#include "patchlab/render/passes/subpatch_store.h"
#include "patchlab/render/passes/use_store.h"
#include "patchlab/tessellation/flat_faces.h"
#include "patchlab/tessellation/stance.h"

namespace patchlab {

class PolygonStore {
 public:
  // Triangles whose stances differ at most in rank.
  struct Run {
    Stance stance;
    Index first;
    Index triangles;
  };

  // `stances` are by patch.
  PolygonStore(const Model& model, std::span<const Polygon> polygons, std::span<const Stance> stances,
               const SubpatchStore& subpatches);

  std::span<const Run> runs() const { return runs_; }
  void draw(const Run& run, const UseBatch& uses) const;

 private:
  std::vector<Run> runs_;
  gl::VertexArray array_;
  gl::Buffer vertices_;
  gl::Buffer indices_;
};

}  // namespace patchlab
