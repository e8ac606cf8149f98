// A view, a tile of it and a depth range, as the uniforms that the shaders share.
#pragma once

#include "patchlab/gl/program.h"
#include "patchlab/scene/view.h"
#include "patchlab/tessellation/model_space.h"
#include "patchlab/tessellation/plan.h"

namespace patchlab {

struct Projection {
  // The clipping planes go just outside `content`, so they never cut what is drawn.
  Projection(const View& whole_view, const Rect& tile_pixels, const DepthRange& content);

  // From -1 at the near plane to 1 at the far one.
  double device_depth(double depth) const;
  double depth_at(double device_depth) const;  // its inverse

  // For the coordinates of a part that this similarity places. It gives the same pixels and device depths.
  Projection within(const Mat4& placement) const;

  // Sets what projection.glsl and camera.glsl declare. `lift` brings everything that many pixels towards the eye.
  void apply(const gl::Program& program, const ModelSpace& space, double lift = 0) const;

  View view;
  Rect tile;
  double near_plane;
  double far_plane;
  int magnification = 1;  // of a supersampled picture: the target's pixels along one of the tile's
};

}  // namespace patchlab
