// Questions and progress.
#include <GLFW/glfw3.h>

#include "app/ui/dialogs.h"
#include "app/ui/widgets.h"

namespace patchlab {

void ask(App& app, const std::string& title, const std::string& question, const std::vector<Answer>& answers,
         std::optional<std::size_t> on_escape) {
  app.dialogs.push_back({title, [=](App& a) {
                           paragraph(question, text_color);
                           ImGui::Spacing();
                           std::optional<std::size_t> chosen;
                           for (std::size_t i = 0; i < answers.size(); ++i) {
                             if (i == 0 ? toggle_button(answers[i].label, true, {}) : next_button(answers[i].label))
                               chosen = i;
                           }
                           if (was_pressed(a, GLFW_KEY_ENTER)) chosen = 0;
                           if (was_pressed(a, GLFW_KEY_ESCAPE)) chosen = on_escape.value_or(answers.size() - 1);
                           if (chosen && answers[*chosen].action) answers[*chosen].action(a);
                           return !chosen;
                         }});
}

void show_progress(App& app, const std::string& name, const std::shared_ptr<ReadProgress>& progress) {
  app.dialogs.push_back(
      {"Opening", [name, progress](App& a) {
         const double share = progress->share;
         paragraph(name, text_color);
         ImGui::ProgressBar(static_cast<float>(share), {-FLT_MIN, 0}, share > 0.99 ? "Finding seams" : nullptr);
         if (button("Cancel") || was_pressed(a, GLFW_KEY_ESCAPE)) progress->cancel = true;
         return a.storage.progress == progress && !progress->cancel;
       }});
}

Reply reply_buttons(const App& app, const char* accept) {
  ImGui::Spacing();
  const bool accepted = toggle_button(accept, true, {}) || was_pressed(app, GLFW_KEY_ENTER);
  const bool cancelled = next_button("Cancel") || was_pressed(app, GLFW_KEY_ESCAPE);
  return cancelled ? Reply::cancel : accepted ? Reply::accept : Reply::none;
}

}  // namespace patchlab
