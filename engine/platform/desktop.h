// What the user's desktop provides and expects: folders, fonts, keys and the file dialog.
#pragma once

#include <atomic>
#include <filesystem>
#include <optional>
#include <string>
#include <vector>

namespace patchlab::platform {

std::optional<std::filesystem::path> home_folder();

enum class Keeping : bool { settings, state };
// PatchLab's folders, which may not exist. The first is the one to write to. Any other is where the XDG specification
// has it, which 1.0.0 followed on every system. XDG_CONFIG_HOME and XDG_STATE_HOME, if set, take the place of all.
std::vector<std::filesystem::path> own_folders(Keeping keeping);

std::vector<std::filesystem::path> font_folders();

// Whether shortcuts are made with Cmd, and not with Ctrl.
bool uses_command_key();

struct FileQuestion {
  std::string title;
  std::filesystem::path suggested;  // a folder, if it has no file name
  std::string extension;            // of a file to write, such as ".json"; empty to open one
};

bool has_file_dialog();
// Shows the system's dialog, which asks before it names a file to replace, and waits. It may be called on any thread.
// Gives nothing if the user cancels or `dismiss` is set. Throws std::runtime_error if the dialog does not work.
std::optional<std::filesystem::path> ask_for_file(const FileQuestion& question, const std::atomic<bool>& dismiss);

}  // namespace patchlab::platform
