// The GPU's list of the uses that this frame draws, in batches that take one call each.
#pragma once

#include "patchlab/gl/objects.h"
#include "patchlab/render/frame.h"
#include "patchlab/tessellation/model_space.h"

namespace patchlab {

// Uses of one part that are drawn alike.
struct UseBatch {
  const gl::Buffer* buffer = nullptr;
  Index first = 0;  // in the UseStore
  Index count = 0;
  // The shaders move each use into `camera_space`. Otherwise there is one, and the camera is moved into its part.
  bool is_in_camera_space = false;
  bool is_mirrored = false;  // by those shaders
  bool shows_backs = false;  // of its solids: they are cut open, see-through or around the eye
  bool has_edges = false;

  // Gives the bound vertex array what use.glsl declares.
  void bind() const;
  UseBatch only(Index k) const;
};

// From coordinates along the camera's axes to the scene's. Rounding a depth there moves nothing across the screen.
Mat4 camera_placement(const View& view);
ModelSpace camera_space(const View& view);

class UseStore {
 public:
  void clear();
  UseBatch add_alone(const Frame& frame, Index use, bool is_around_eye);
  // `space` is that of the part's nets.
  void add_together(const Frame& frame, std::span<const Index> uses, const ModelSpace& space,
                    std::vector<UseBatch>& batches);
  void upload() const { gl::stream(buffer_, GL_ARRAY_BUFFER, std::span(records_)); }

  Index use_at(Index place) const { return uses_[place]; }

  // As use.glsl declares it.
  struct Record {
    std::array<Texel, 3> rows;
    std::array<std::uint32_t, 2> look;
  };

 private:
  std::vector<Record> records_;
  std::vector<Index> uses_;
  gl::Buffer buffer_;
};

}  // namespace patchlab
