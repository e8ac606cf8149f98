// Other ways to draw bicubic patches, to compare PatchLab with.
#pragma once

#include <memory>

#include "patchlab/render/frame.h"
#include "patchlab/render/projection.h"

namespace patchlab::bench {

class Peer {
 public:
  virtual ~Peer() = default;

  virtual std::string name() const = 0;

  // Its one quality knob, from cheapest to finest.
  virtual std::vector<double> settings() const = 0;

  // With the trivial fragment shader.
  void draw(const View& view, double setting);

  void capture(const View& view, double setting, const TriangleVisitor& visit);

 protected:
  struct Matrices {
    std::array<float, 16> view;
    std::array<float, 16> projection;
  };

  // The stages must declare the uniforms `model_view` and `projection`, and write `vec3 seen_position` and
  // `vec3 seen_place` (u, v, patch), which only the capturing program keeps.
  Peer(const Model& model, std::vector<gl::Stage> stages);

  virtual void submit(const gl::Program& program, const Matrices& matrices, double setting, Index first,
                      Index count) = 0;

  // 16 for each patch, u fastest.
  std::vector<std::array<float, 3>> points_;

 private:
  Matrices use(const gl::Program& program, const View& view) const;

  Box hull_;
  gl::Program capturing_;
  gl::Program drawing_;
};

// Each needs a model of polynomial bicubic patches.
std::unique_ptr<Peer> make_opensubdiv_peer(const Model& model);
std::unique_ptr<Peer> make_glu_peer(const Model& model);
std::unique_ptr<Peer> make_uniform_peer(const Model& model);

// Triangles made beforehand, with the smallest grid on each patch that meets the gap in this one view. It has cracks
// and cannot follow the camera, so it is a floor and not a rival.
std::unique_ptr<Peer> make_static_mesh(const Model& model, const View& view, double gap);

}  // namespace patchlab::bench
