// Shader programs, assembled from the files in shaders/.
#pragma once

#include <array>
#include <string>
#include <string_view>
#include <vector>

#include "patchlab/gl/objects.h"

namespace patchlab::gl {

struct Stage {
  GLenum type;
  std::string label;
  std::string source;
};

// The embedded file with its #includes filled in and these macros defined. Its extension gives the stage.
Stage load_stage(std::string_view file, const std::vector<std::string>& defines = {});

class Program {
 public:
  // `captured` names the outputs for transform feedback. Throws std::runtime_error with the driver's log.
  explicit Program(const std::vector<Stage>& stages, const std::vector<const char*>& captured = {});

  void use() const { glUseProgram(program_.name()); }
  GLuint name() const { return program_.name(); }

  // The program must be in use. A uniform that it lacks is ignored.
  void set(const char* uniform, int value) const { glUniform1i(location(uniform), value); }
  void set(const char* uniform, double value) const { glUniform1f(location(uniform), static_cast<float>(value)); }

  // Any GLM vector.
  template <class Vector, int N = Vector::length()>
  void set(const char* uniform, const Vector& value) const {
    std::array<float, 4> floats{};
    for (int i = 0; i < N; ++i) floats[i] = static_cast<float>(value[i]);
    (N == 2 ? glUniform2fv : N == 3 ? glUniform3fv : glUniform4fv)(location(uniform), 1, floats.data());
  }

 private:
  GLint location(const char* uniform) const { return glGetUniformLocation(program_.name(), uniform); }

  Owner<Kind::program> program_;
};

}  // namespace patchlab::gl
