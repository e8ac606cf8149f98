// OpenSubdiv's own shaders for regular patches, with screen-space levels and culling.
#include <opensubdiv/osd/glslPatchShaderSource.h>

#include "peer.h"

namespace patchlab::bench {
namespace {

std::vector<gl::Stage> opensubdiv_stages() {
  using Source = OpenSubdiv::Osd::GLSLPatchShaderSource;
  const auto regular = OpenSubdiv::Far::PatchDescriptor::REGULAR;
  const std::string common = R"(#version 410 core
#define OSD_ENABLE_SCREENSPACE_TESSELLATION
#define OSD_ENABLE_PATCH_CULL
#define OSD_DISPLACEMENT_CALLBACK seen_position = P; seen_place = vec3(UV, OsdGetPatchFaceId(patchParam))
)" + Source::GetCommonShaderSource() +
                             R"(
uniform mat4 model_view, projection;
uniform float level;
uniform int first_patch;
mat4 OsdModelViewMatrix() { return model_view; }
mat4 OsdProjectionMatrix() { return projection; }
mat4 OsdModelViewProjectionMatrix() { return projection * model_view; }
float OsdTessLevel() { return level; }
int OsdGregoryQuadOffsetBase() { return 0; }
int OsdPrimitiveIdBase() { return first_patch; }
int OsdBaseVertex() { return 0; }
)";
  return {{GL_VERTEX_SHADER, "OpenSubdiv", common + Source::GetVertexShaderSource(regular)},
          {GL_TESS_CONTROL_SHADER, "OpenSubdiv", common + Source::GetTessControlShaderSource(regular)},
          {GL_TESS_EVALUATION_SHADER, "OpenSubdiv",
           common + "out vec3 seen_position, seen_place;\n" + Source::GetTessEvalShaderSource(regular)}};
}

class OpenSubdivPeer : public Peer {
 public:
  explicit OpenSubdivPeer(const Model& model) : Peer(model, opensubdiv_stages()) {
    // Its regular patches are uniform B-splines. These rows take Bézier points to that basis.
    const std::array<Vec4, 4> change{Vec4(6, -7, 2, 0), Vec4(0, 2, -1, 0), Vec4(0, -1, 2, 0), Vec4(0, 2, -7, 6)};
    std::vector<std::array<std::int32_t, 4>> parameters;
    for (Index p = 0; p < model.patch_count(); ++p) {
      const Patch patch = model.patch(p);
      for (int k = 0; k < 16; ++k) {
        Vec4 sum(0);
        for (int n = 0; n < 16; ++n) sum += change[k % 4][n % 4] * change[k / 4][n / 4] * patch.points[n];
        for (int c = 0; c < 3; ++c) points_[std::size_t{16} * p + k][c] = static_cast<float>(sum[c]);
      }
      parameters.push_back({static_cast<std::int32_t>(p), 1 << 5, 0, 0});  // its number; regular
    }
    glBindVertexArray(array_.name());
    gl::stream(vertices_, GL_ARRAY_BUFFER, std::span<const std::array<float, 3>>(points_));
    gl::set_attribute(0, 3, GL_FLOAT, 0, 0);
    gl::stream(parameters_, GL_TEXTURE_BUFFER, std::span<const std::array<std::int32_t, 4>>(parameters));
  }

  std::string name() const override { return "OpenSubdiv, level"; }
  std::vector<double> settings() const override {
    return {8, 16, 24, 32, 48, 64, 80, 96, 128, 160, 192, 240, 320, 400, 512, 768, 1024};
  }

 private:
  void submit(const gl::Program& program, const Matrices& /*matrices*/, double setting, Index first,
              Index count) override {
    glActiveTexture(GL_TEXTURE0);
    glBindTexture(GL_TEXTURE_BUFFER, texture_.name());
    glTexBuffer(GL_TEXTURE_BUFFER, GL_RGBA32I, parameters_.name());
    glBindVertexArray(array_.name());
    glPatchParameteri(GL_PATCH_VERTICES, 16);
    program.set("level", setting);
    // Mesa restarts gl_PrimitiveID within a long draw, and numbers a draw's vertices in 16 bits.
    for (Index at = first; at < first + count; at += 56) {
      program.set("first_patch", static_cast<int>(at));
      glDrawArrays(GL_PATCHES, static_cast<GLint>(16 * at),
                   static_cast<GLsizei>(16 * std::min(56U, first + count - at)));
    }
  }

  gl::VertexArray array_;
  gl::Buffer vertices_;
  gl::Buffer parameters_;
  gl::Texture texture_;
};

}  // namespace

std::unique_ptr<Peer> make_opensubdiv_peer(const Model& model) { return std::make_unique<OpenSubdivPeer>(model); }

}  // namespace patchlab::bench
