#include "patchlab/cad/reporter.h"

#include <fmt/format.h>

#include "patchlab/io/text.h"
#include "patchlab/platform/program.h"

namespace patchlab {

Reporter::Reporter() : out_(platform::take_standard_output()) {
  if (out_ == nullptr) std::_Exit(EXIT_FAILURE);
}

void Reporter::write(std::string_view text) {
  // Nobody is listening any more.
  if (std::fwrite(text.data(), 1, text.size(), out_) != text.size() || std::fflush(out_) != 0) std::_Exit(EXIT_FAILURE);
}

void Reporter::progress(double share) {
  constexpr std::chrono::milliseconds interval(30);
  const auto now = std::chrono::steady_clock::now();
  if (now - last_progress_ < interval) return;
  last_progress_ = now;
  write(fmt::format("progress {:.3f}\n", share));
}

void Reporter::warn(std::string_view place, std::string_view text) {
  write(fmt::format("warning {} {}\n", place, on_one_line(text)));
}

void Reporter::fail(std::string_view place, std::string_view text) {
  write(fmt::format("error {} {}\n", place, on_one_line(text)));
  std::_Exit(EXIT_SUCCESS);
}

void Reporter::finish(std::string_view result) {
  write(fmt::format("result {}\n", result.size()));
  write(result);
  std::_Exit(EXIT_SUCCESS);
}

}  // namespace patchlab
