// Loading OpenGL, and a context that shows no window.
#pragma once

#include <functional>
#include <optional>
#include <span>
#include <stdexcept>
#include <string>
#include <vector>

namespace patchlab::gl {

using Function = void (*)();

// Loads the current context's functions. Throws std::runtime_error, naming what the driver has, if that is not
// OpenGL 4.1.
void load_functions(Function (*find)(const char*));

std::string renderer_name();

// The driver was reset. Every OpenGL object is gone, and no call does anything.
class ContextLost : public std::runtime_error {
 public:
  ContextLost() : std::runtime_error("the graphics driver was reset, and the OpenGL context is lost") {}
};

// Throws ContextLost, or std::runtime_error for an error since the last check. `doing` is such as "drawing".
void check_errors(const char* doing);

// The order in which to try EGL's devices, given the extensions of each and the value of LIBGL_ALWAYS_SOFTWARE, if it
// is set. The entry without a number is Mesa's own choice.
std::vector<std::optional<std::size_t>> device_order(std::span<const std::string> extensions,
                                                     const char* always_software);

// Through EGL where that works, and else in a hidden window. It is current on this thread, which on macOS must be the
// main one, while it lives. Throws std::runtime_error if there is none to be had.
class WindowlessContext {
 public:
  // Only the benchmark's fixed-function peer needs the compatibility profile.
  enum class Profile : bool { core, compatibility };

  explicit WindowlessContext(Profile profile = Profile::core);

  void make_current() const { make_current_(); }

 private:
  std::function<void()> make_current_;  // which owns the context
};

}  // namespace patchlab::gl
