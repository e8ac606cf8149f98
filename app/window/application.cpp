#include "app/window/application.h"

#include <GLFW/glfw3.h>

#include "app/actions/files.h"
#include "app/actions/safekeeping.h"
#include "app/io/input.h"
#include "app/ui/commands/commands.h"
#include "app/ui/dialogs/dialogs.h"
#include "app/ui/widgets/widgets.h"
#include "patchlab/gl/context.h"
#include "patchlab/io/files.h"
#include "patchlab/io/text.h"
#include "patchlab/platform/program.h"

namespace patchlab {
namespace {

// ImGui takes a frame or two to settle after input: popups size themselves, and the focus moves.
constexpr int settling_frames = 3;

// When the window changes next of its own accord.
double next_timer(const App& app) { return std::min(tooltip_due(), app.display.rests_at); }

}  // namespace

Application::Application(const WindowOptions& options)
    : saved_settings_(load_settings()),
      forced_scale_(options.scale),
      window_(options.size, saved_settings_.window_size, options.scale.value_or(saved_settings_.scale)) {
  app_.settings = saved_settings_;
  app_.renderer = &renderer_;
  app_.files.prompts = prompts_in_dialogs(app_.files);
  new_scene(app_.files);
  open_files(app_.files, options.files.empty() ? std::vector{std::string(sample_prefix) + "teapot"} : options.files,
             options.format);
}

bool Application::run_timers() {
  app_.notices.now = glfwGetTime();
  const auto expired = [&](const Notice& notice) { return notice.expires < app_.notices.now; };
  bool changed = std::erase_if(app_.notices.list, expired) > 0;
  if (app_.notices.about_edit && expired(*app_.notices.about_edit)) {
    app_.notices.about_edit.reset();
    changed = true;
  }
  attempt(app_.notices, [&] {
    for (const auto chore : {collect_file_work, keep_autosave_current, follow_file_on_disk})
      changed = chore(app_.files) || changed;
    changed = app_.analysis.collect() || changed;
  });
  changed = changed || (!app_.dialogs.empty() && app_.dialogs.back().has_news && app_.dialogs.back().has_news());
  if (app_.dialogs.empty() && !std::exchange(recovery_offered_, true)) offer_recovery(app_.files);
  return changed || app_.files.storage.loading.running() || app_.display.animating ||
         next_timer(app_) < app_.notices.now;
}

void Application::handle_requests() {
  const bool closing = window_.take_close_request();
  const std::vector<std::string> dropped = window_.take_dropped_files();
  if (closing) {
    if (!app_.dialogs.empty()) app_.editing.editor.cancel();  // a dialog's preview
    if (app_.files.storage.progress) app_.files.storage.progress->cancel = true;
    app_.dialogs.clear();
    run_command(app_, find_command("File", "Quit"));
  } else if (!dropped.empty() && app_.dialogs.empty()) {
    open_after_saving(app_.files, dropped);
  }
}

void Application::keep_settings() {
  if (app_.settings == saved_settings_) return;
  saved_settings_ = app_.settings;
  try {
    save_settings(saved_settings_);
  } catch (const Error& error) {
    print_warnings({std::string("settings will not be remembered: ") + error.what()});
  }
}

void Application::draw() {
  if (app_.settings.scale != saved_settings_.scale) forced_scale_.reset();
  std::vector<KeyPress> keys = window_.begin_frame(forced_scale_.value_or(app_.settings.scale));
  progress_.pause_presses +=
      std::count_if(keys.begin(), keys.end(), [](const KeyPress& k) { return k.key == GLFW_KEY_PAUSE; });
  app_.viewing.scale = window_.scale();
  app_.viewing.pixel_ratio = window_.pixel_ratio();
  app_.notices.now = glfwGetTime();
  interface_.draw(app_, std::move(keys), window_.is_visible());
  window_.set_title(as_utf8(on_one_line(document_name(app_.files))) +
                    (app_.editing.editor.document().modified() ? " *" : "") + " - PatchLab");
  window_.end_frame();
  attempt(app_.notices, [] { gl::check_errors("drawing the window"); });
  ++progress_.frames;
}

void Application::step(bool may_sleep) {
  const auto is_busy = [&] {
    return app_.files.storage.loading.running() || app_.files.storage.exporting.running() || app_.analysis.busy() ||
           app_.display.animating;
  };
  const double patience = std::clamp(next_timer(app_) - glfwGetTime(), 0.001, is_busy() ? 0.015 : 0.25);
  const bool woken = window_.wait(frames_due_ > 0 || !may_sleep ? 0 : patience) || !may_sleep;
  handle_requests();
  const bool changed = run_timers();
  if (changed || woken) frames_due_ = std::max(frames_due_, woken || !is_busy() ? settling_frames : 1);
  if (frames_due_ == 0) return keep_settings();
  const std::size_t dialogs = app_.dialogs.size();
  draw();
  if (app_.dialogs.size() < dialogs) frames_due_ = settling_frames;  // it was still in that frame
  if (--frames_due_ == 0 && !window_.has_events()) report_state(app_, progress_);
}

void Application::shut_down() {
  if (window_.is_visible()) app_.settings.window_size = window_.size();
  keep_settings();
  if (app_.files.storage.progress) app_.files.storage.progress->cancel = true;
  if (app_.files.storage.exporting.running())
    attempt(app_.notices, [&] { print_warnings(app_.files.storage.exporting.take().warnings); });
  if (app_.quit) return app_.files.storage.autosave.discard();
  autosave_now(app_.files);
}

void Application::run() {
  try {
    while (!app_.quit && !platform::is_asked_to_stop()) step();
  } catch (const gl::ContextLost& lost) {
    shut_down();
    const char* advice =
        app_.editing.editor.document().modified() ? ". Start PatchLab again to recover your unsaved edits" : "";
    throw Error(std::string("patchlab: ") + lost.what() + advice);
  } catch (...) {
    shut_down();
    throw;
  }
  shut_down();
}

void run_window(const WindowOptions& options) {
  for (const std::string& name : options.files) {  // a mistyped name or command deserves no window
    if (names_a_file(name) && !stamp_of(name) && !std::filesystem::is_other(name)) read_bytes(name);
  }
  Application application(options);
  platform::leave_own_console();
  platform::catch_stop_requests();
  application.run();
}

}  // namespace patchlab
