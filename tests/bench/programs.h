// Runs the programs of the build, and their peers, for their time and their peak memory.
#pragma once

#include <fmt/format.h>

#include <fstream>

#include "bench.h"
#include "patchlab/geometry/error.h"
#include "patchlab/io/cad/process.h"

namespace patchlab::bench {

inline std::string quoted_path(const std::filesystem::path& path) {
  std::string word = "'";
  for (const char c : path.string()) word += c == '\'' ? std::string("'\\''") : std::string(1, c);
  return word + "'";
}

struct Cost {
  bool finished = false;
  double megabytes = 0;  // the peak of the process, or of the largest that it started
  double printed = 0;    // the first number of its output
};

// The programs of the build, each run as a new process.
class Programs {
 public:
  explicit Programs(std::filesystem::path build) : build_(std::move(build)) {}

  Cost run(const std::string& command) const {
    Cost cost{std::system(fmt::format("command time -qf %M -o {} {} > {} 2> /dev/null", scratch("peak"), command,
                                      scratch("out"))
                              .c_str()) == 0};
    std::ifstream(folder.path("peak")) >> cost.megabytes;
    std::ifstream(folder.path("out")) >> cost.printed;
    cost.megabytes /= 1024;
    return cost;
  }

  Cost must_run(const std::string& command) const {
    const Cost cost = run(command);
    return cost.finished ? cost : throw Error("this failed: " + command);
  }

  // With the default flags, and so with the shadows and the supersampling that f3d does not draw.
  Cost render(const std::filesystem::path& file, const std::string& view = "") const {
    return must_run(fmt::format("{} render {} --size {}x{} -o {} {}", patchlab(), quoted_path(file), frame_width,
                                frame_height, scratch("a.png"), view));
  }

  // Without its configuration file it draws no grid and does no anti-aliasing, which is its quickest.
  Cost f3d(const std::filesystem::path& file) const {
    return must_run(fmt::format("f3d {} --dry-run --resolution {},{} --output {}", quoted_path(file), frame_width,
                                frame_height, scratch("b.png")));
  }

  std::string patchlab() const { return quoted_path(build_ / "patchlab"); }
  std::string occt() const { return quoted_path(build_ / "tests" / "occt_tool"); }
  std::string scratch(std::string_view name) const { return quoted_path(folder.path(name)); }

  PrivateFolder folder;

 private:
  std::filesystem::path build_;
};

}  // namespace patchlab::bench
