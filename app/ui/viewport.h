// The 3D view: turns the pointer and keys into navigation, selection and drags, and shows the scene.
#pragma once

#include "app/ui/scene_image.h"
#include "app/ui/viewport_marks.h"

namespace patchlab {

class Viewport {
 public:
  // Opens its pane and handles input.
  void begin(App& app);

  // Draws, and closes the pane.
  void end(App& app, bool visible);

 private:
  // What the left button, or a key, has started. `pressed` turns into another once the pointer moves.
  enum class Gesture : std::uint8_t { none, pressed, orbit, pan, box, held_drag, keyed_drag, construction };

  void find_hover(const App& app);
  void start(App& app);
  void start_dragging(App& app);
  void start_keyed_drag(App& app, Tool tool);
  void proceed(App& app);
  void proceed_with_drag(App& app);
  void click(App& app);
  void select_box(App& app) const;
  void zoom(App& app, double steps) const;

  SceneImage image_;
  Hover hover_;
  Gesture gesture_ = Gesture::none;
  Vec2 pointer_{0};  // from the viewport's corner
  Vec2 pressed_at_{0};
  Vec2 previous_{0};
  bool adding_ = false;  // Shift was down at the press
  bool double_click_ = false;
  std::uint64_t hovered_revision_ = 0;
  std::tuple<Vec2, bool, bool> dragged_to_;
};

}  // namespace patchlab
