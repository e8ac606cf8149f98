// What is remembered from one run to the next, and where.
#pragma once

#include <filesystem>
#include <map>

#include "app/state/figure_settings.h"
#include "patchlab/edit/constraints/ties.h"
#include "patchlab/render/shading.h"

namespace patchlab {

enum class Snap : std::uint8_t { off, grid, points };

struct Settings {
  std::vector<std::string> recent_files;
  std::array<int, 2> window_size{0, 0};  // 0 lets the program choose
  double scale = 0;                      // 0 follows the display
  ShadingMode mode = ShadingMode::shaded;
  SeamMode seams = SeamMode::welded;
  Snap snap = Snap::off;
  bool net = true;
  bool grid = true;
  bool probe = true;
  bool sidebar = true;
  bool anti_aliasing = true;
  double outliner_share = 0.21;  // of the sidebar's height
  bool system_dialogs = true;    // for files, where there are any
  bool light = false;            // the view's background
  bool shadows = true;
  bool labels = false;
  FigureSettings figure;
  std::map<std::string, double> export_heights;  // of recent files, in millimetres

  void remember_file(const std::filesystem::path& path);
  bool operator==(const Settings&) const = default;
};

// The folders that PatchLab writes to. They may not exist yet.
std::filesystem::path config_folder();
std::filesystem::path state_folder();

// Whatever is missing or damaged takes its default.
Settings load_settings();

// Throws Error.
void save_settings(const Settings& settings);

}  // namespace patchlab
