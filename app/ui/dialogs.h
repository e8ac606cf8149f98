// The modal dialogs. Each function opens one and returns at once.
#pragma once

#include "app/state/app.h"

namespace patchlab {

struct Answer {
  const char* label;
  std::function<void(App&)> action;  // may be empty
};

// Enter gives the first answer, and Esc the one numbered `on_escape`, or else the last.
void ask(App& app, const std::string& title, const std::string& question, const std::vector<Answer>& answers,
         std::optional<std::size_t> on_escape = std::nullopt);

// Closes itself when the reading ends.
void show_progress(App& app, const std::string& name, const std::shared_ptr<ReadProgress>& progress);

// A dialog's last row. Enter and Esc work too.
enum class Reply : std::uint8_t { none, accept, cancel };
Reply reply_buttons(const App& app, const char* accept);

struct FileRequest {
  std::string title;
  std::filesystem::path suggested;
  std::string extension;        // of a file to write; empty to open one
  double* tolerance = nullptr;  // offered for a mesh
};

// Asks before an existing file is replaced.
void choose_file(App& app, const FileRequest& request,
                 const std::function<void(App&, const std::filesystem::path&)>& chosen);

void show_screenshot_dialog(App& app);
void show_grid_dialog(App& app);
void show_arc_dialog(App& app);
void show_matrix_dialog(App& app);
void show_morph_dialog(App& app);
void show_shortcut_sheet(App& app);
void show_about(App& app);

}  // namespace patchlab
