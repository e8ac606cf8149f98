// Runs the CAD helper, so that its crash or hang costs nothing and it can be cancelled.
#pragma once

#include <chrono>
#include <filesystem>
#include <functional>
#include <span>
#include <string>

#include "patchlab/io/read.h"

namespace patchlab {

constexpr std::string_view cad_helper_name = "patchlab-cad";

// The one that PATCHLAB_CAD names, or else the one beside this program or on the PATH. Throws Error if there is none.
std::filesystem::path find_cad_helper();
bool has_cad_helper();

// Starts the program with these arguments, and no shell. `on_output` sees all that it has written so far, whenever that
// grows. Throws Cancelled if `progress` asks for it, and Error with the cause alone if the program dies, fails, or
// writes nothing for as long as `patience`.
std::string run_process(const std::filesystem::path& program, std::span<const std::string> arguments,
                        std::chrono::milliseconds patience, const ReadProgress* progress,
                        const std::function<void(std::string_view)>& on_output = {});

// A new folder that only this user can read, which is removed with all that is in it.
class PrivateFolder {
 public:
  PrivateFolder();
  ~PrivateFolder();
  PrivateFolder(const PrivateFolder&) = delete;
  PrivateFolder& operator=(const PrivateFolder&) = delete;

  std::filesystem::path path(std::string_view name) const { return folder_ / name; }
  std::filesystem::path write(std::string_view name, std::string_view bytes) const;

 private:
  std::filesystem::path folder_;
};

}  // namespace patchlab
