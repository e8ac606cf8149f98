// Runs the real program: on the command line, or in a window on a display of its own. For other systems, tests/ports
// sets:
//   PATCHLAB_TEST_PROGRAM  the command that starts the program
//   PATCHLAB_TEST_WINDOW   the name of the X11 window that takes its input, on a display that is already there
//   PATCHLAB_TEST_SCALE    that window's pixels for each of the program's units
#pragma once

#include <nlohmann/json.hpp>
#include <sys/types.h>

#include <functional>

#include "patchlab/render/image.h"
#include "patchlab/scene/view.h"
#include "support/shapes.h"
#include "support/system.h"

namespace patchlab {

using Json = nlohmann::json;

// `variables` are NAME=VALUE words for its environment.
Outcome patchlab(const std::string& arguments, const std::string& variables = "");
Vec3 vector_of(const Json& array);
Image read_png(const std::string& path);

class Process {
 public:
  explicit Process(const std::string& command);
  Process(const Process&) = delete;
  Process& operator=(const Process&) = delete;
  ~Process();

  // Sends the signal, unless it is 0, and waits for the end. Returns the exit status, or -1 for a death by signal.
  int finish(int signal);
  void send(int signal) const;

 private:
  pid_t id_;
};

// Starts Xvfb, and points DISPLAY and the XDG folders at it and at a scratch folder. Files are chosen in PatchLab's
// browser.
class Desktop {
 public:
  Desktop();

  ScratchFolder home;
  ScratchFolder work;

 private:
  std::optional<Process> server_;
};

// Polls for up to 60 seconds, so that only a real failure fails.
bool eventually(const std::function<bool()>& condition);

class DrivenWindow {
 public:
  DrivenWindow(const Desktop& desktop, const std::string& arguments);

  // Runs xdotool, and waits until the window has come to rest.
  void send(const std::string& commands);
  static void send_and_go_on(const std::string& commands);
  void click(const Vec2& at);
  void click(const std::string& widget) { click(place_of(widget)); }
  void drag(const Vec2& from, const Vec2& to, int button = 1);
  void enter(const std::string& text) { send("type -- '" + text + "' && xdotool key Return"); }

  Json state() const;
  Vec2 place_of(const std::string& widget) const;
  View view() const;
  Vec2 on_screen(const Vec3& point) const;

  Process process;

 private:
  std::string state_file_;
};

}  // namespace patchlab
