// Asks for a file in the system's dialog, and falls back on PatchLab's own.
#include <GLFW/glfw3.h>

#include "app/ui/dialogs/dialogs.h"
#include "app/ui/widgets/widgets.h"
#include "patchlab/io/text.h"
#include "patchlab/platform/desktop.h"

namespace patchlab {
namespace {

namespace fs = std::filesystem;

// The system's dialog runs on another thread, so that the window still draws and autosaves. It closes with this.
class SystemDialog {
 public:
  explicit SystemDialog(const FileRequest& request) {
    answer.start([this, question = platform::FileQuestion{request.title, request.suggested, request.extension}] {
      return platform::ask_for_file(question, dismiss_);
    });
  }
  SystemDialog(const SystemDialog&) = delete;
  SystemDialog& operator=(const SystemDialog&) = delete;
  ~SystemDialog() {
    dismiss_ = true;
    answer = {};
  }

  Task<std::optional<fs::path>> answer;

 private:
  std::atomic<bool> dismiss_ = false;
};

void take_answer(Files& files, SystemDialog& dialog, const FileRequest& request, const FileTaker& chosen) {
  std::optional<fs::path> typed;
  try {
    typed = dialog.answer.take();
  } catch (const std::runtime_error& error) {
    notify(files.editing.notices, Severity::warning,
           std::string("The system's file dialog does not work: ") + error.what());
    return browse_for_file(files.dialogs, request, chosen);
  }
  if (!typed) return;
  const fs::path path = with_extension(*typed, request);
  std::error_code missing;
  if (path == *typed || !fs::exists(path, missing)) return chosen(path);
  ask_to_replace(files.dialogs, path, [chosen, path] { chosen(path); });  // the system asked about another name
}

void wait_for_system_dialog(Files& files, const FileRequest& request, const FileTaker& chosen) {
  const auto dialog = std::make_shared<SystemDialog>(request);
  const auto body = [&files, dialog, request, chosen] {
    if (dialog->answer.finished()) {
      take_answer(files, *dialog, request, chosen);
      return false;
    }
    paragraph("Choose the file in the system's dialog.");
    const bool browses = button("Browse here instead");
    if (browses) browse_for_file(files.dialogs, request, chosen);
    return !(next_button("Cancel") || was_pressed(GLFW_KEY_ESCAPE) || browses);
  };
  files.dialogs.push_back(
      {.title = request.title, .body = body, .has_news = [dialog] { return dialog->answer.finished(); }});
}

}  // namespace

void choose_file(Files& files, const FileRequest& request, const FileTaker& chosen) {
  if (!files.settings.system_dialogs || !platform::has_file_dialog())
    return browse_for_file(files.dialogs, request, chosen);
  if (!request.fields) return wait_for_system_dialog(files, request, chosen);
  const auto ask_for_options = [&files, request, chosen] {
    request.fields();
    const Reply reply = reply_buttons("Choose the file...");
    if (reply != Reply::accept) return reply != Reply::cancel;
    wait_for_system_dialog(files, request, chosen);
    return false;
  };
  files.dialogs.push_back({request.title, ask_for_options});
}

fs::path with_extension(fs::path path, const FileRequest& request) {
  if (!request.extension.empty() && lower_case(path.extension().string()) != request.extension)
    path += request.extension;
  return path;
}

void ask_to_replace(Dialogs& dialogs, const fs::path& path, const std::function<void()>& replace) {
  ask(dialogs,
      {"Replace the file", path.string() + " already exists. Replace it?", {{"Replace", replace}, {"Cancel", {}}}});
}

}  // namespace patchlab
