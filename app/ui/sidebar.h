// The outliner and the tabs under it. Each panel has a file of its own.
#pragma once

#include "app/state/app.h"

namespace patchlab {

class Outliner {
 public:
  void draw(App& app, float height);

 private:
  void draw_row(App& app, Index object);
  void draw_menu(App& app);
  void start_renaming(Index object);

  Index followed_ = no_index;  // the active object that was last scrolled to
  Index renaming_ = no_index;
  Index menu_for_ = no_index;
  bool focus_name_ = false;
};

class PointsPanel {
 public:
  void draw(App& app);

 private:
  void draw_table(App& app, Index object);

  std::optional<PointRef> followed_;
};

// The values that the Shape tab's operations take.
struct ShapeOptions {
  double at = 0.5;
  bool neighbours = true;
  Axis axis;
  double degrees = 360;
  std::optional<UpAxis> axis_is_for;
};

class InspectPanel {
 public:
  void draw(App& app);

 private:
  void draw_seams(App& app, const SeamReport& report);
  void draw_seam_row(App& app, const SeamReport& report, Index number);

  SeamOrder order_ = SeamOrder::continuity;
  std::vector<Index> sorted_;
  std::pair<std::uint64_t, SeamOrder> sorted_for_;
  std::optional<Seam> chosen_;
  std::uint64_t chosen_in_ = 0;  // the model's generation
};

void draw_shape_panel(App& app, ShapeOptions& options);
void draw_curve_tools(App& app, Index object, ShapeOptions& options);
void draw_patch_tools(App& app, Index object, ShapeOptions& options);
void draw_view_panel(App& app);
void draw_maths_panel(App& app, bool& playing);

// Widgets that more than one panel has.
void draw_kind_choice(App& app, Index object, const char* label);
void draw_weight_slider(App& app, const char* label);
void draw_match_buttons(App& app, const Seam& seam);
void draw_color_button(App& app, std::span<const Index> objects, float size);
void draw_name_field(App& app, Index object, const char* id);

class Sidebar {
 public:
  // Takes its strip off the right of the free rectangle.
  void draw(App& app, Rect& free);

 private:
  void draw_tab(App& app);

  Outliner outliner_;
  PointsPanel points_;
  ShapeOptions shape_;
  InspectPanel inspect_;
  bool playing_ = false;
};

}  // namespace patchlab
