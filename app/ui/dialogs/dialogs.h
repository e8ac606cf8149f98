// The modal dialogs. Each function opens one and returns at once.
#pragma once
#include "app/state/files.h"

namespace patchlab {

class Renderer;
struct ShownScene;

struct Answer {
  const char* label;
  std::function<void()> action;  // may be empty
};

// Enter gives the first answer, and Esc the one numbered `on_escape`, or else the last.
void ask(Dialogs& dialogs, const std::string& title, const std::string& question, const std::vector<Answer>& answers,
         std::optional<std::size_t> on_escape = std::nullopt);

// Closes itself when the reading ends.
void show_progress(Dialogs& dialogs, const Storage& storage, const std::string& name,
                   const std::shared_ptr<ReadProgress>& progress);

// A dialog's last row. Enter and Esc work too.
enum class Reply : std::uint8_t { none, accept, cancel };
Reply reply_buttons(const char* accept);

struct FileRequest {
  std::string title;
  std::filesystem::path suggested;
  std::string extension;         // of a file to write; empty to open one
  std::function<void()> fields;  // draws its options, if it has any
};

using FileTaker = std::function<void(const std::filesystem::path&)>;

// In the system's dialog if there is one and the settings allow it, and else in PatchLab's own browser. Both ask before
// an existing file is replaced.
void choose_file(Files& files, const FileRequest& request, const FileTaker& chosen);
void browse_for_file(Dialogs& dialogs, const FileRequest& request, const FileTaker& chosen);

// What the two share.
std::filesystem::path with_extension(std::filesystem::path path, const FileRequest& request);
void ask_to_replace(Dialogs& dialogs, const std::filesystem::path& path, const std::function<void()>& replace);

void show_screenshot_dialog(const ShownScene& scene, Renderer& renderer, Files& files);
void show_grid_dialog(Dialogs& dialogs, Editing& editing, Viewing& viewing);
void show_arc_dialog(Dialogs& dialogs, Editing& editing, Viewing& viewing);
void show_matrix_dialog(Dialogs& dialogs, Editing& editing);
void show_morph_dialog(Dialogs& dialogs, Editing& editing);
void show_thicken_dialog(Dialogs& dialogs, Editing& editing);
void show_unit_dialog(Dialogs& dialogs, Editing& editing);
void show_shortcut_sheet(Dialogs& dialogs);
void show_about(Dialogs& dialogs);

}  // namespace patchlab
