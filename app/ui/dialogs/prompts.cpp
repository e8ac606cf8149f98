// Questions and progress.
#include <GLFW/glfw3.h>

#include "app/ui/dialogs/dialogs.h"
#include "app/ui/widgets/number_fields.h"
#include "app/ui/widgets/widgets.h"

namespace patchlab {
namespace {

// Closes itself when the reading ends.
void show_progress(Dialogs& dialogs, const Storage& storage, const std::string& name,
                   const std::shared_ptr<ReadProgress>& progress) {
  dialogs.push_back(
      {"Opening", [&storage, name, progress] {
         const double share = progress->share;
         paragraph(name, text_color);
         ImGui::ProgressBar(static_cast<float>(share), {-FLT_MIN, 0}, share > 0.99 ? "Finding seams" : nullptr);
         if (button("Cancel") || was_pressed(GLFW_KEY_ESCAPE)) progress->cancel = true;
         return storage.progress == progress && !progress->cancel;
       }});
}

}  // namespace

void ask(Dialogs& dialogs, const Question& question) {
  dialogs.push_back({question.title, [question] {
                       const std::vector<Answer>& answers = question.answers;
                       paragraph(question.text, text_color);
                       ImGui::Spacing();
                       std::optional<std::size_t> chosen;
                       for (std::size_t i = 0; i < answers.size(); ++i) {
                         if (i == 0 ? toggle_button(answers[i].label, true, {}) : next_button(answers[i].label))
                           chosen = i;
                       }
                       if (was_pressed(GLFW_KEY_ENTER)) chosen = 0;
                       if (was_pressed(GLFW_KEY_ESCAPE)) chosen = question.on_escape.value_or(answers.size() - 1);
                       if (chosen && answers[*chosen].action) answers[*chosen].action();
                       return !chosen;
                     }});
}

Prompts prompts_in_dialogs(Files& files) {
  return {
      [&files](const Question& question) { ask(files.dialogs, question); },
      [&files](const FileRequest& request, const FileTaker& chosen) { choose_file(files, request, chosen); },
      [&files](const std::string& name) { show_progress(files.dialogs, files.storage, name, files.storage.progress); }};
}

Reply reply_buttons(const char* accept) {
  ImGui::Spacing();
  const bool accepted = (toggle_button(accept, true, {}) || was_pressed(GLFW_KEY_ENTER)) && !is_refusing_a_number();
  const bool cancelled = next_button("Cancel") || was_pressed(GLFW_KEY_ESCAPE);
  return cancelled ? Reply::cancel : accepted ? Reply::accept : Reply::none;
}

}  // namespace patchlab
