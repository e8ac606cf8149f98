// The running program: its window, its state, and the loop that draws only when something has changed.
#pragma once

#include "app/state/app.h"
#include "app/ui/interface.h"
#include "app/window/run_window.h"
#include "app/window/state_report.h"
#include "app/window/window.h"
#include "patchlab/render/renderer.h"

namespace patchlab {

class Application {
 public:
  explicit Application(const WindowOptions& options);

  // Waits for input or a timer, and draws a frame if one is due. If it may not sleep, one always is.
  void step(bool may_sleep = true);

  // Until the user quits or a signal comes. However it ends, edits that the user did not give up are kept.
  void run();

  App& app() { return app_; }
  Window& window() { return window_; }

 private:
  void draw();
  bool run_timers();
  void handle_requests();
  void keep_settings();
  void shut_down();

  Settings saved_settings_;
  std::optional<double> forced_scale_;
  Window window_;  // before everything that owns OpenGL objects
  Renderer renderer_;
  Interface interface_;
  App app_;
  int frames_due_ = 0;
  Progress progress_;
  bool recovery_offered_ = false;
};

}  // namespace patchlab
