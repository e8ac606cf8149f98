#include "app/ui/profile_panel.h"

#include <GLFW/glfw3.h>

#include "app/actions/commands.h"
#include "app/actions/navigation.h"
#include "app/ui/sidebar.h"
#include "app/ui/widgets.h"
#include "patchlab/edit/curve_ops.h"
#include "patchlab/geometry/transform.h"

namespace patchlab {

void ProfilePanel::fit(const ProfileParts& parts) {
  if (object_ == no_index) {
    view_ = {view_.pixels};
    return;
  }
  Box box;
  for (Index i = 0; i < shape(parts)->points().size(); ++i)
    box.add(Vec3(plane_.flat(handle_position(*shape(parts), i)), 0));
  if (shape(parts)->as<Revolution>() != nullptr) box.add(Vec3(0, box.min.y, 0));
  const Vec2 room = view_.pixels.max - view_.pixels.min;
  view_.centre = Vec2(box.centre());
  view_.height = box.diagonal() > 0 ? 1.3 * std::max(box.size().y, box.size().x * room.y / room.x) : 3;
}

void ProfilePanel::follow_selection(const ProfileParts& parts) {
  const Index active = parts.editing.selection().active_object();
  const Index wanted =
      active != no_index && parts.editing.model().object(active).shape.spline() != nullptr ? active : no_index;
  const bool changed = std::exchange(object_, wanted) != wanted;
  if (!held_ || changed)
    plane_ = object_ != no_index ? profile_plane(*shape(parts))
                                 : ProfilePlane{Vec3(0), {1, 0, 0}, up_vector(parts.editing.model().up())};
  if (!changed) return;
  fit(parts);
  first_point_.reset();
  held_.reset();
  drawing_ = false;
}

void ProfilePanel::draw_tools(const ProfileParts& parts) {
  if (object_ == no_index) {
    if (toggle_button("Lathe", lathe_, "The points make a profile, turned about the axis")) lathe_ = true;
    ImGui::SameLine(0, em(0.1));
    if (toggle_button("Curve", !lathe_, "The points make a flat curve")) lathe_ = false;
  } else {
    ImGui::SetNextItemWidth(std::clamp(ImGui::GetContentRegionAvail().x - em(9.2), em(6), em(12)));
    draw_kind_choice(parts.editing, object_, "##Profile kind");
  }
  flow(button_width("Snap"));
  if (toggle_button("Snap", snap_, "To the grid. Holding " + control_name() + " turns it on or off")) snap_ = !snap_;
  if (next_button("Fit")) fit(parts);
  if (next_button("Done", "Closes the profile editor")) parts.is_open = false;
  if (parts.editing.selection().active_point() && object_ != no_index) {
    if (button("Delete point")) parts.runner.run(find_command("Edit", "Delete"));
    ImGui::SameLine();
    ImGui::SetNextItemWidth(-FLT_MIN);
    draw_weight_slider(parts.editing, "##Profile weight");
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

Vec2 ProfilePanel::snapped(const ProfileParts& parts, const Vec2& pixel) const {
  Vec2 at = view_.from_screen(pixel);
  if (snap_ != ImGui::GetIO().KeyCtrl) at = glm::round(at / view_.grid_step()) * view_.grid_step();
  // Exactly on the axis, a profile closes in a clean pole.
  const bool has_axis = object_ == no_index ? lathe_ : shape(parts)->as<Revolution>() != nullptr;
  if (has_axis && std::abs(at.x) * view_.zoom() < 6 * parts.viewing.scale) at.x = 0;
  return at;
}

std::optional<Index> ProfilePanel::point_under(const ProfileParts& parts, const Vec2& pixel) const {
  std::optional<Index> nearest;
  double radius = 8 * parts.viewing.scale;
  for (Index i = 0; object_ != no_index && i < shape(parts)->points().size(); ++i) {
    const double distance = glm::distance(view_.to_screen(plane_.flat(handle_position(*shape(parts), i))), pixel);
    if (distance >= radius) continue;
    radius = distance;
    nearest = i;
  }
  return nearest;
}

void ProfilePanel::start_shape(const ProfileParts& parts, const Vec2& at) {
  if (!first_point_ || *first_point_ == at) {
    first_point_ = at;
    return;
  }
  Item object = new_lathe(plane_, *first_point_, at);
  if (!lathe_) object = {Spline(*object.shape.spline())};
  if (!edit(parts.editing, "Draw", [&](const Model& model) { return appending(model, {object}); })) return;
  object_ = parts.editing.selection().active_object();
  parts.editing.editor.selection.select(PointRef{object_, 1});
  held_ = 1;
  first_point_.reset();
  drawing_ = true;
}

void ProfilePanel::add_to_shape(const ProfileParts& parts, const Vec2& pixel) {
  Spline spline = require_spline(parts.editing.model(), object_);
  const auto [t, distance] = nearest_in_plane(spline, plane_, view_.from_screen(pixel));
  const bool inserting = distance * view_.zoom() < 5 * parts.viewing.scale && t > 0 && t < 1;
  const bool at_start = parts.editing.selection().active_point() == PointRef{object_, 0};
  const Index added =
      inserting ? insert_point(spline, t) : add_point(spline, plane_.in_space(snapped(parts, pixel)), at_start);
  if (!edit(parts.editing, inserting ? "Insert a point" : "Add a point",
            [&](const Model& model) { return with_spline(model, object_, spline); }))
    return;
  parts.editing.editor.selection.select(PointRef{object_, added});
  held_ = added;
}

void ProfilePanel::press(const ProfileParts& parts, const Vec2& pixel, std::optional<Index> point) {
  pressed_at_ = pixel;
  dragging_ = false;
  if (point) {
    const PointRef ref{object_, *point};
    using enum Selection::Mode;
    parts.editing.editor.selection.select(ref, ImGui::GetIO().KeyShift              ? toggle
                                               : parts.editing.selection().has(ref) ? add
                                                                                    : replace);
    if (parts.editing.selection().has(ref)) held_ = point;
    return;
  }
  if (object_ == no_index) {
    start_shape(parts, snapped(parts, pixel));
  } else {
    add_to_shape(parts, pixel);
  }
  if (drawing_) frame_objects(parts.editing.model(), parts.viewing, {&object_, 1});
}

void ProfilePanel::drag(const ProfileParts& parts, const Vec2& pixel) {
  if (was_pressed(GLFW_KEY_ESCAPE)) parts.editing.editor.cancel();
  if (was_pressed(GLFW_KEY_ESCAPE) || !ImGui::IsMouseDown(ImGuiMouseButton_Left) ||
      !parts.editing.selection().has(PointRef{object_, held_.value()}))
    return held_.reset();
  dragging_ = dragging_ || glm::distance(pixel, pressed_at_) > 3 * parts.viewing.scale;
  if (!dragging_ || vec(ImGui::GetIO().MouseDelta) == Vec2(0)) return;
  const Vec2 to = snapped(parts, pixel);
  amend(parts.editing, "Move", [&](const Model& model) {
    const Vec2 step = to - plane_.flat(handle_position(model, {object_, held_.value()}));
    return transform_selection(model, parts.editing.selection(), translation(step.x * plane_.x + step.y * plane_.y),
                               parts.editing.editor.rules);
  });
}

void ProfilePanel::draw(const ProfileParts& parts, Rect& free) {
  const double right = std::round(glm::mix(free.min.x, free.max.x, 0.45));
  begin_pane("profile", {free.min, {right, free.max.y}});
  free.min.x = right;
  view_.pixels = {vec(ImGui::GetCursorScreenPos()),
                  vec(ImGui::GetCursorScreenPos()) + glm::max(vec(ImGui::GetContentRegionAvail()), 1.0)};
  follow_selection(parts);
  draw_tools(parts);
  follow_selection(parts);

  view_.pixels.min = glm::min(vec(ImGui::GetCursorScreenPos()), view_.pixels.max - 1.0);
  ImGui::InvisibleButton(
      "drawing", im(view_.pixels.max - view_.pixels.min),
      ImGuiButtonFlags_MouseButtonLeft | ImGuiButtonFlags_MouseButtonRight | ImGuiButtonFlags_MouseButtonMiddle);
  label_item("Drawing");
  view_.least_grid_pixels = em(0.6);
  navigate();
  const Vec2 pixel = vec(ImGui::GetIO().MousePos);
  const bool hovered = ImGui::IsItemHovered() && parts.editing.editor.drag() == nullptr;
  if (hovered && ImGui::IsMouseClicked(ImGuiMouseButton_Left)) {
    press(parts, pixel, point_under(parts, pixel));
  } else if (held_) {
    drag(parts, pixel);
  }

  ImDrawList* list = ImGui::GetWindowDrawList();
  list->PushClipRect(im(view_.pixels.min), im(view_.pixels.max), true);
  draw_profile(parts.editing.selection(), view_, plane_, shape(parts),
               hovered ? point_under(parts, pixel) : std::nullopt);
  if (first_point_) {
    if (hovered)
      list->AddLine(im(view_.to_screen(*first_point_)), im(view_.to_screen(snapped(parts, pixel))),
                    im(default_curve_color, 0.6), em(0.1));
    list->AddCircleFilled(im(view_.to_screen(*first_point_)), em(0.28), im(dark_theme().selection));
  }
  list->PopClipRect();
  ImGui::End();
}

}  // namespace patchlab
