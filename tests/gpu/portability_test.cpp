// What the specification asks for, and Mesa lets pass.
#include <fmt/format.h>

#include <filesystem>
#include <set>

#include "patchlab/gl/program.h"
#include "patchlab/render/overlays/overlays.h"
#include "support.h"
#include "support/system.h"

namespace patchlab {
namespace {

TEST(Shaders, ReachTheDriverAsAscii) {  // which is all that GLSL allows before 4.20, even in a comment
  int count = 0;
  for (const auto& file : std::filesystem::directory_iterator(fixture("../../../shaders"))) {
    const std::string source = gl::load_stage(file.path().filename().string()).source;
    EXPECT_TRUE(std::ranges::all_of(source, [](char c) { return c == '\n' || (c >= ' ' && c <= '~'); })) << file.path();
    ++count;
  }
  EXPECT_GT(count, 20);
}

// While it lives, each draw notes the samplers of its program that have no texture, or have the one that it draws into.
class SamplerWatch {
 public:
  SamplerWatch() {
    faults.clear();
    draws = 0;
    Hook<glad_glDrawArrays>::install();
    Hook<glad_glMultiDrawArrays>::install();
    Hook<glad_glMultiDrawElements>::install();
  }
  SamplerWatch(const SamplerWatch&) = delete;
  SamplerWatch& operator=(const SamplerWatch&) = delete;
  ~SamplerWatch() {
    Hook<glad_glDrawArrays>::remove();
    Hook<glad_glMultiDrawArrays>::remove();
    Hook<glad_glMultiDrawElements>::remove();
  }

  static inline std::set<std::string> faults;
  static inline int draws = 0;

 private:
  template <auto& function>
  struct Hook {
    static void install() {
      real = function;
      function = [](auto... arguments) {
        check_samplers();
        real(arguments...);
      };
    }
    static void remove() { function = real; }

    static inline std::remove_reference_t<decltype(function)> real;
  };

  static bool is_drawn_into(GLint texture) {
    return std::ranges::any_of(
        std::array<GLenum, 2>{GL_COLOR_ATTACHMENT0, GL_DEPTH_ATTACHMENT}, [&](GLenum attachment) {
          const auto has = [&](GLenum parameter, GLint wanted) {
            GLint value = 0;
            glGetFramebufferAttachmentParameteriv(GL_DRAW_FRAMEBUFFER, attachment, parameter, &value);
            return value == wanted;
          };
          return has(GL_FRAMEBUFFER_ATTACHMENT_OBJECT_TYPE, GL_TEXTURE) &&
                 has(GL_FRAMEBUFFER_ATTACHMENT_OBJECT_NAME, texture);
        });
  }

  static void check_samplers() {
    ++draws;
    const GLint program = gl::get_integer(GL_CURRENT_PROGRAM);
    const GLint active_unit = gl::get_integer(GL_ACTIVE_TEXTURE);
    GLint count = 0;
    glGetProgramiv(program, GL_ACTIVE_UNIFORMS, &count);
    for (GLint k = 0; k < count; ++k) {
      std::array<char, 64> name{};
      GLint size = 0;
      GLenum type = 0;
      glGetActiveUniform(program, k, name.size(), nullptr, &size, &type, name.data());
      if (type != GL_SAMPLER_2D) continue;
      GLint unit = 0;
      glGetUniformiv(program, glGetUniformLocation(program, name.data()), &unit);
      glActiveTexture(GL_TEXTURE0 + unit);
      if (const GLint texture = gl::get_integer(GL_TEXTURE_BINDING_2D); texture == 0 || is_drawn_into(texture))
        faults.insert(fmt::format("{} has {}", name.data(), texture == 0 ? "no texture" : "the render target"));
    }
    glActiveTexture(active_unit);
  }
};

TEST_F(Gpu, NoSamplerLacksATextureOrHasTheRenderTarget) {
  const Model flange = sample("flange");
  const SamplerWatch watch;
  for (const int samples : {1, 4}) {
    for (const bool shadows : {false, true}) {
      Frame frame{.model = &flange, .view = opening_view(flange, 160, 120)};
      if (shadows) frame.shadows = 0;
      const Sketch sketch = sketch_overlays(frame, {.axes = true, .face_edges = true});
      frame.sketch = &sketch;
      renderer.render(frame, samples);
    }
  }
  EXPECT_GT(SamplerWatch::draws, 20);
  EXPECT_THAT(SamplerWatch::faults, testing::IsEmpty());
}

}  // namespace
}  // namespace patchlab
