// Collects the current context's errors, for tests that must end with none.
#pragma once

#include <glad/gl.h>

#include <string>
#include <utility>
#include <vector>

namespace patchlab {

class GlFaults {
 public:
  GlFaults() {
    if (GLAD_GL_KHR_debug == 0) return;  // as on macOS
    glEnable(GL_DEBUG_OUTPUT);
    glEnable(GL_DEBUG_OUTPUT_SYNCHRONOUS);
    glDebugMessageCallback(record, this);
  }
  GlFaults(const GlFaults&) = delete;
  GlFaults& operator=(const GlFaults&) = delete;
  ~GlFaults() {
    if (GLAD_GL_KHR_debug != 0) glDebugMessageCallback(nullptr, nullptr);
  }

  std::vector<std::string> take() {
    while (const GLenum error = glGetError()) messages_.push_back("error " + std::to_string(error));
    return std::exchange(messages_, {});
  }

 private:
  static void record(GLenum /*source*/, GLenum type, GLuint /*id*/, GLenum severity, GLsizei /*length*/,
                     const char* text, const void* self) {
    if (type == GL_DEBUG_TYPE_ERROR || severity == GL_DEBUG_SEVERITY_HIGH)
      static_cast<const GlFaults*>(self)->messages_.emplace_back(text);
  }

  mutable std::vector<std::string> messages_;
};

}  // namespace patchlab
