#include <stdexcept>

#include "patchlab/platform/child.h"
#include "patchlab/platform/native.h"
#include "patchlab/platform/program.h"

namespace patchlab::platform {
namespace {

namespace fs = std::filesystem;

#ifdef __APPLE__
constexpr bool is_mac = true;
#else
constexpr bool is_mac = false;
#endif

// Before 3.91 zenity replaces a file unasked without this. Later ones always ask, and 3.91 refuses the flag.
constexpr const char* confirm_overwrite = "--confirm-overwrite";
constexpr int zenity_refuses_an_option = 255;

// Each desktop has a program that shows its dialog, and prints the path.
std::optional<fs::path> dialog_program() {
  if (is_mac) return find_on_path("osascript");
  const bool is_kde = environment("XDG_CURRENT_DESKTOP").value_or("").find("KDE") != std::string::npos;
  const std::optional<fs::path> own = find_on_path(is_kde ? "kdialog" : "zenity");
  return own ? own : find_on_path(is_kde ? "zenity" : "kdialog");
}

std::vector<std::string> dialog_arguments(const fs::path& program, const FileQuestion& question) {
  const auto& [title, suggested, extension] = question;
  const bool opens = extension.empty();
  const std::string start = fs::absolute(suggested).string();
  if (program.filename() == "kdialog") {
    return {"--title", title, opens ? "--getopenfilename" : "--getsavefilename", start, "*" + extension};
  }
  if (program.filename() == "zenity") {
    std::vector<std::string> words{"--file-selection", "--title=" + title, "--filename=" + start};
    if (!opens) words.insert(words.end(), {"--save", confirm_overwrite, "--file-filter=*" + extension});
    return words;
  }
  fs::path folder = fs::path(start).parent_path();
  for (std::error_code missing; folder.has_relative_path() && !fs::is_directory(folder, missing);)
    folder = folder.parent_path();
  // The names are arguments of the script, and never part of its text. Error -128 is the user's cancelling.
  const std::string choose = opens ? "choose file" : "choose file name default name (item 3 of argv)";
  const std::string script =
      "on run argv\nactivate\ntry\nreturn POSIX path of (" + choose +
      " with prompt (item 1 of argv) default location ((POSIX file (item 2 of argv)) as alias))\n"
      "on error number -128\nreturn \"\"\nend try\nend run";
  return {"-e", script, title, folder.string(), suggested.filename().string()};
}

// osascript exits with 1 for any error, and the others only for this.
bool is_cancelled(const Child::Ending& ending, std::string_view output) {
  return is_mac ? ending.status == 0 && output == "\n" : ending.status == 1;
}

}  // namespace

std::optional<fs::path> home_folder() {
  const fs::path home = environment("HOME").value_or("");
  return home.is_absolute() ? std::optional(home) : std::nullopt;
}

std::optional<fs::path> native_folder(Keeping /*keeping*/) {
  const std::optional<fs::path> home = is_mac ? home_folder() : std::nullopt;
  return home ? std::optional(*home / "Library/Application Support") : std::nullopt;
}

std::vector<fs::path> font_folders() {
  const fs::path home = home_folder().value_or("/");
  if (is_mac) return {"/System/Library/Fonts", "/Library/Fonts", home / "Library/Fonts"};
  return {"/usr/share/fonts", "/usr/local/share/fonts", home / ".local/share/fonts", home / ".fonts"};
}

bool uses_command_key() { return is_mac; }

bool has_file_dialog() { return dialog_program().has_value(); }

std::optional<fs::path> ask_for_file(const FileQuestion& question, const std::atomic<bool>& dismiss) {
  constexpr std::chrono::milliseconds time_to_notice(20);
  const std::optional<fs::path> program = dialog_program();
  if (!program) throw std::runtime_error("there is none");
  std::vector<std::string> arguments = dialog_arguments(*program, question);
  std::string output;
  std::optional<Child::Ending> ending;
  do {
    Child child(*program, arguments);
    output.clear();
    ending.reset();
    while (!ending && !dismiss) ending = child.follow(output, time_to_notice);
  } while (ending && ending->status == zenity_refuses_an_option && std::erase(arguments, confirm_overwrite) > 0);
  if (!ending || is_cancelled(*ending, output)) return std::nullopt;
  if (ending->status != 0 || !ending->crash.empty() || !output.starts_with('/'))
    throw std::runtime_error(program->string() + " failed");
  if (output.ends_with('\n')) output.pop_back();
  return output;
}

}  // namespace patchlab::platform
