#include "app/ui/profile_panel.h"

#include <GLFW/glfw3.h>

#include "app/actions/commands.h"
#include "app/actions/navigation.h"
#include "app/ui/sidebar.h"
#include "app/ui/widgets.h"
#include "patchlab/edit/curve_ops.h"
#include "patchlab/geometry/transform.h"

namespace patchlab {

void ProfilePanel::fit(const App& app) {
  if (object_ == no_index) {
    view_ = {view_.pixels};
    return;
  }
  Box box;
  for (Index i = 0; i < control_points(*shape(app)).size(); ++i)
    box.add(Vec3(plane_.flat(handle_position(*shape(app), i)), 0));
  if (std::holds_alternative<Revolution>(*shape(app))) box.add(Vec3(0, box.min.y, 0));
  const Vec2 room = view_.pixels.max - view_.pixels.min;
  view_.centre = Vec2(box.centre());
  view_.height = box.diagonal() > 0 ? 1.3 * std::max(box.size().y, box.size().x * room.y / room.x) : 3;
}

void ProfilePanel::follow_selection(const App& app) {
  const Index active = app.selection().active_object();
  const Index wanted = active != no_index && spline_of(app.model().object(active).shape) != nullptr ? active : no_index;
  const bool changed = std::exchange(object_, wanted) != wanted;
  if (!held_ || changed)
    plane_ = object_ != no_index ? profile_plane(*shape(app))
                                 : ProfilePlane{Vec3(0), {1, 0, 0}, up_vector(app.model().up())};
  if (!changed) return;
  fit(app);
  first_point_.reset();
  held_.reset();
  drawing_ = false;
}

void ProfilePanel::draw_tools(App& app) {
  if (object_ == no_index) {
    if (toggle_button("Lathe", lathe_, "The points make a profile, turned about the axis")) lathe_ = true;
    ImGui::SameLine(0, em(0.1));
    if (toggle_button("Curve", !lathe_, "The points make a flat curve")) lathe_ = false;
  } else {
    ImGui::SetNextItemWidth(std::clamp(ImGui::GetContentRegionAvail().x - em(9.2), em(6), em(12)));
    draw_kind_choice(app, object_, "##Profile kind");
  }
  flow(button_width("Snap"));
  if (toggle_button("Snap", snap_, "To the grid. Holding Ctrl turns it on or off")) snap_ = !snap_;
  if (next_button("Fit")) fit(app);
  if (next_button("Done", "Closes the profile editor")) app.profile_open = false;
  if (app.selection().active_point() && object_ != no_index) {
    if (button("Delete point")) run_command(app, find_command("Edit", "Delete"));
    ImGui::SameLine();
    ImGui::SetNextItemWidth(-FLT_MIN);
    draw_weight_slider(app, "##Profile weight");
  } else {
    ImGui::AlignTextToFramePadding();
    ImGui::TextDisabled(object_ == no_index ? "Click to place the first points" : "Click to add or insert a point");
  }
}

void ProfilePanel::navigate() {
  const ImGuiIO& io = ImGui::GetIO();
  if (ImGui::IsItemActive() &&
      (ImGui::IsMouseDown(ImGuiMouseButton_Right) || ImGui::IsMouseDown(ImGuiMouseButton_Middle))) {
    view_.centre -= vec(io.MouseDelta) * Vec2(1, -1) / view_.zoom();
  }
  if (!ImGui::IsItemHovered() || io.MouseWheel == 0) return;
  const Vec2 anchor = view_.from_screen(vec(io.MousePos));
  view_.height =
      std::clamp(view_.height * std::pow(0.85, io.MouseWheel), 1e-9 * glm::length(view_.centre) + 1e-30, 1e30);
  view_.centre += anchor - view_.from_screen(vec(io.MousePos));
}

Vec2 ProfilePanel::snapped(const App& app, const Vec2& pixel) const {
  Vec2 at = view_.from_screen(pixel);
  if (snap_ != ImGui::GetIO().KeyCtrl) at = glm::round(at / view_.grid_step()) * view_.grid_step();
  // Exactly on the axis, a profile closes in a clean pole.
  const bool has_axis = object_ == no_index ? lathe_ : std::holds_alternative<Revolution>(*shape(app));
  if (has_axis && std::abs(at.x) * view_.zoom() < 6 * app.scale) at.x = 0;
  return at;
}

std::optional<Index> ProfilePanel::point_under(const App& app, const Vec2& pixel) const {
  std::optional<Index> nearest;
  double radius = 8 * app.scale;
  for (Index i = 0; object_ != no_index && i < control_points(*shape(app)).size(); ++i) {
    const double distance = glm::distance(view_.to_screen(plane_.flat(handle_position(*shape(app), i))), pixel);
    if (distance >= radius) continue;
    radius = distance;
    nearest = i;
  }
  return nearest;
}

void ProfilePanel::start_shape(App& app, const Vec2& at) {
  if (!first_point_ || *first_point_ == at) {
    first_point_ = at;
    return;
  }
  Object object = new_lathe(plane_, *first_point_, at);
  if (!lathe_) object = {Spline(*spline_of(object.shape))};
  if (!edit(app, "Draw", [&](const Model& model) { return appending(model, {object}); })) return;
  object_ = app.selection().active_object();
  app.editor.selection.select(PointRef{object_, 1});
  held_ = 1;
  first_point_.reset();
  drawing_ = true;
}

void ProfilePanel::add_to_shape(App& app, const Vec2& pixel) {
  Spline spline = require_spline(app.model(), object_);
  const auto [t, distance] = nearest_in_plane(spline, plane_, view_.from_screen(pixel));
  const bool inserting = distance * view_.zoom() < 5 * app.scale && t > 0 && t < 1;
  const bool at_start = app.selection().active_point() == PointRef{object_, 0};
  const Index added =
      inserting ? insert_point(spline, t) : add_point(spline, plane_.in_space(snapped(app, pixel)), at_start);
  if (!edit(app, inserting ? "Insert a point" : "Add a point",
            [&](const Model& model) { return with_spline(model, object_, spline); }))
    return;
  app.editor.selection.select(PointRef{object_, added});
  held_ = added;
}

void ProfilePanel::press(App& app, const Vec2& pixel, std::optional<Index> point) {
  pressed_at_ = pixel;
  dragging_ = false;
  if (point) {
    const PointRef ref{object_, *point};
    using enum Selection::Mode;
    app.editor.selection.select(ref, ImGui::GetIO().KeyShift ? toggle : app.selection().has(ref) ? add : replace);
    if (app.selection().has(ref)) held_ = point;
    return;
  }
  if (object_ == no_index) {
    start_shape(app, snapped(app, pixel));
  } else {
    add_to_shape(app, pixel);
  }
  if (drawing_) frame_objects(app, {&object_, 1});
}

void ProfilePanel::drag(App& app, const Vec2& pixel) {
  if (was_pressed(app, GLFW_KEY_ESCAPE)) app.editor.cancel();
  if (was_pressed(app, GLFW_KEY_ESCAPE) || !ImGui::IsMouseDown(ImGuiMouseButton_Left) ||
      !app.selection().has(PointRef{object_, held_.value()}))
    return held_.reset();
  dragging_ = dragging_ || glm::distance(pixel, pressed_at_) > 3 * app.scale;
  if (!dragging_ || vec(ImGui::GetIO().MouseDelta) == Vec2(0)) return;
  const Vec2 to = snapped(app, pixel);
  amend(app, "Move", [&](const Model& model) {
    const Vec2 step = to - plane_.flat(handle_position(model, {object_, held_.value()}));
    return transform_selection(model, app.selection(), translation(step.x * plane_.x + step.y * plane_.y),
                               app.editor.rules);
  });
}

void ProfilePanel::draw(App& app, Rect& free) {
  const double right = std::round(glm::mix(free.min.x, free.max.x, 0.45));
  begin_pane("profile", {free.min, {right, free.max.y}});
  free.min.x = right;
  view_.pixels = {vec(ImGui::GetCursorScreenPos()),
                  vec(ImGui::GetCursorScreenPos()) + glm::max(vec(ImGui::GetContentRegionAvail()), 1.0)};
  follow_selection(app);
  draw_tools(app);
  follow_selection(app);

  view_.pixels.min = glm::min(vec(ImGui::GetCursorScreenPos()), view_.pixels.max - 1.0);
  ImGui::InvisibleButton(
      "drawing", im(view_.pixels.max - view_.pixels.min),
      ImGuiButtonFlags_MouseButtonLeft | ImGuiButtonFlags_MouseButtonRight | ImGuiButtonFlags_MouseButtonMiddle);
  label_item("Drawing");
  view_.least_grid_pixels = em(0.6);
  navigate();
  const Vec2 pixel = vec(ImGui::GetIO().MousePos);
  const bool hovered = ImGui::IsItemHovered() && app.editor.drag() == nullptr;
  if (hovered && ImGui::IsMouseClicked(ImGuiMouseButton_Left)) {
    press(app, pixel, point_under(app, pixel));
  } else if (held_) {
    drag(app, pixel);
  }

  ImDrawList* list = ImGui::GetWindowDrawList();
  list->PushClipRect(im(view_.pixels.min), im(view_.pixels.max), true);
  draw_profile(app, view_, plane_, shape(app), hovered ? point_under(app, pixel) : std::nullopt);
  if (first_point_) {
    if (hovered)
      list->AddLine(im(view_.to_screen(*first_point_)), im(view_.to_screen(snapped(app, pixel))),
                    im(default_curve_color, 0.6), em(0.1));
    list->AddCircleFilled(im(view_.to_screen(*first_point_)), em(0.28), im(selection_color));
  }
  list->PopClipRect();
  ImGui::End();
}

}  // namespace patchlab
