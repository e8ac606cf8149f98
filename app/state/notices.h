// Messages for the user.
#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "patchlab/geometry/vector.h"

namespace patchlab {

enum class Severity : std::uint8_t { info, warning, error };

struct Notice {
  Severity severity;
  std::string text;
  double expires;             // on the clock of Notices::now
  std::optional<Vec3> place;  // in the model, to be marked
  bool offers_open_edges = false;
};

struct Notices {
  std::vector<Notice> list;
  std::optional<Notice> about_edit;  // the latest only
  double now = 0;                    // in seconds; the window keeps it
};

// It takes the place of any passing one, and of the last of its severity. Warnings and errors stay until dismissed.
void notify(Notices& notices, Severity severity, const std::string& text);

// Returns whether there was more than a passing one.
bool dismiss(Notices& notices);
// Runs `action`, and turns what it throws into a notice. Returns whether it went through.
bool attempt(Notices& notices, const std::function<void()>& action);

}  // namespace patchlab
