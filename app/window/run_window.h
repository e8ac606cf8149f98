// Opens the window, as the command line does when it is given no command.
#pragma once

#include <array>
#include <optional>
#include <string>
#include <vector>

namespace patchlab {

struct WindowOptions {
  std::vector<std::string> files;
  std::string format;
  std::optional<std::array<int, 2>> size;
  std::optional<double> scale;
};

// Returns when the user quits.
void run_window(const WindowOptions& options);

}  // namespace patchlab
