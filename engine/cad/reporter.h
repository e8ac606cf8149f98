// Writes the helper's side of the reply that io/cad/reply.h describes.
#pragma once

#include <chrono>
#include <cstdio>
#include <string>
#include <string_view>

#include "patchlab/geometry/error.h"

namespace patchlab {

// A fault with a place in the file, as the reply writes it.
class EntityError : public Error {
 public:
  EntityError(std::string where, const std::string& cause) : Error(cause), place(std::move(where)) {}

  std::string place;
};

constexpr const char* no_place = "-";

class Reporter {
 public:
  // Takes over standard output, so that nothing OpenCASCADE prints can get into the reply.
  Reporter();

  // Also the sign of life that keeps the helper from being stopped.
  void progress(double share);
  void warn(std::string_view place, std::string_view text);

  // Each ends the program, without the time it would take to free the model.
  [[noreturn]] void fail(std::string_view place, std::string_view text);
  [[noreturn]] void finish(std::string_view result);

 private:
  void write(std::string_view text);

  std::FILE* out_;
  std::chrono::steady_clock::time_point last_progress_;
};

}  // namespace patchlab
