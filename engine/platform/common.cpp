// What is the same on every system.
#include <csignal>
#include <sstream>

#include "patchlab/platform/native.h"
#include "patchlab/platform/program.h"

namespace patchlab::platform {
namespace {

namespace fs = std::filesystem;

volatile std::sig_atomic_t asked_to_stop = 0;

}  // namespace

std::optional<fs::path> find_on_path(std::string_view name) {
  std::istringstream folders(environment("PATH").value_or(""));
  for (std::string folder; std::getline(folders, folder, path_separator());) {
    std::error_code missing;
    // A relative one would run a program from whatever folder the user has opened.
    if (fs::path place = program_in(folder, name); place.is_absolute() && fs::is_regular_file(place, missing))
      return place;
  }
  return std::nullopt;
}

void catch_stop_requests() {
  const auto note = [](int /*signal*/) { asked_to_stop = 1; };
  std::signal(SIGINT, note);
  std::signal(SIGTERM, note);
#ifdef SIGHUP
  std::signal(SIGHUP, note);
#endif
}

bool is_asked_to_stop() { return asked_to_stop != 0; }

std::vector<fs::path> own_folders(Keeping keeping) {
  const bool is_state = keeping == Keeping::state;
  // The specification says to ignore a relative path.
  if (const fs::path chosen = environment(is_state ? "XDG_STATE_HOME" : "XDG_CONFIG_HOME").value_or("");
      chosen.has_root_directory())
    return {chosen / "patchlab"};
  std::vector<fs::path> folders;
  if (const std::optional<fs::path> native = native_folder(keeping)) folders.push_back(*native / "PatchLab");
  const std::optional<fs::path> home = home_folder();
  folders.push_back((home ? *home / (is_state ? ".local/state" : ".config") : fs::temp_directory_path()) / "patchlab");
  return folders;
}

}  // namespace patchlab::platform
