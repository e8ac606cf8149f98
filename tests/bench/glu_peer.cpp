// GLU's NURBS renderer, sampling by parametric error.
#include <glad/gl.h>

#include <GL/glu.h>

#include "peer.h"

namespace patchlab::bench {
namespace {

constexpr const char* glu_vertex_shader = R"(#version 410 compatibility
uniform mat4 model_view, projection;
out vec3 seen_position, seen_place;
void main() {
  seen_position = gl_Vertex.xyz;
  seen_place = gl_MultiTexCoord0.xyz;
  gl_Position = projection * (model_view * gl_Vertex);
})";

class GluPeer : public Peer {
 public:
  explicit GluPeer(const Model& model) : Peer(model, {{GL_VERTEX_SHADER, "GLU", glu_vertex_shader}}) {
    gluNurbsProperty(nurbs_.get(), GLU_AUTO_LOAD_MATRIX, GL_FALSE);
    gluNurbsProperty(nurbs_.get(), GLU_SAMPLING_METHOD, GLU_PARAMETRIC_ERROR);
    gluNurbsProperty(nurbs_.get(), GLU_CULLING, GL_TRUE);
  }

  std::string name() const override { return "GLU NURBS, tolerance"; }
  std::vector<double> settings() const override {
    return {16,   8,   4,    3,   2.5,  2,   1.75, 1.5, 1.35, 1.2, 1.1, 1,   0.95, 0.9,
            0.85, 0.8, 0.75, 0.7, 0.65, 0.6, 0.55, 0.5, 0.45, 0.4, 0.3, 0.2, 0.1};
  }

 private:
  void submit(const gl::Program& /*program*/, const Matrices& matrices, double setting, Index first,
              Index count) override {
    constexpr GLenum map2_texture_coord_3 = 0x0DB5;  // the core loader lacks the evaluators' names
    constexpr GLenum map2_vertex_3 = 0x0DB7;
    std::array<GLint, 4> viewport{};
    glGetIntegerv(GL_VIEWPORT, viewport.data());
    glBindVertexArray(0);
    gluLoadSamplingMatrices(nurbs_.get(), matrices.view.data(), matrices.projection.data(), viewport.data());
    gluNurbsProperty(nurbs_.get(), GLU_PARAMETRIC_TOLERANCE, static_cast<float>(setting));
    const bool capturing = glIsEnabled(GL_RASTERIZER_DISCARD) == GL_TRUE;
    std::array<float, 8> cubic{0, 0, 0, 0, 1, 1, 1, 1};
    for (Index p = first; p < first + count; ++p) {
      const auto number = static_cast<float>(p);
      std::array<float, 12> places{0, 0, number, 1, 0, number, 0, 1, number, 1, 1, number};
      gluBeginSurface(nurbs_.get());
      if (capturing)
        gluNurbsSurface(nurbs_.get(), 4, &cubic[2], 4, &cubic[2], 3, 6, places.data(), 2, 2, map2_texture_coord_3);
      gluNurbsSurface(nurbs_.get(), 8, cubic.data(), 8, cubic.data(), 3, 12, points_[std::size_t{16} * p].data(), 4, 4,
                      map2_vertex_3);
      gluEndSurface(nurbs_.get());
    }
  }

  std::unique_ptr<GLUnurbs, void (*)(GLUnurbs*)> nurbs_{gluNewNurbsRenderer(), gluDeleteNurbsRenderer};
};

}  // namespace

std::unique_ptr<Peer> make_glu_peer(const Model& model) { return std::make_unique<GluPeer>(model); }

}  // namespace patchlab::bench
