// Shading, overlays, the section plane and the camera.
#include "app/ui/panels/sidebar.h"
#include "app/ui/widgets/number_fields.h"
#include "app/ui/widgets/widgets.h"

namespace patchlab {
namespace {

void draw_overlays(Overlays& overlays) {
  heading("Overlays");
  checkbox("Face edges", overlays.face_edges, "The edges of trimmed faces, as thin lines");
  checkbox("Boundaries", overlays.boundaries, "The edges of every patch");
  flow(em(5.5));
  checkbox("Normals", overlays.normals, "du x dv");
  flow(em(5));
  checkbox("Combs", overlays.combs, "Curvature along curves and iso-lines; of the selection, if there is one");
  flow(em(6));
  checkbox("Knot lines", overlays.knot_lines, "Where the spans of a NURBS meet");
  if (double lines = overlays.iso_lines;
      slider("Iso-lines", lines, 0, 16, "%.0f", "Lines of constant u and v on each patch")) {
    overlays.iso_lines = static_cast<int>(std::lround(lines));
  }
  if (overlays.combs)
    slider("Comb size", overlays.comb_scale, 0.1, 10, "%.2f", "",
           ImGuiSliderFlags_Logarithmic | ImGuiSliderFlags_AlwaysClamp);
}

void draw_section(const Model& model, const Viewing& viewing, Display& display) {
  heading("Section plane");
  std::optional<Plane>& section = display.shading.section;
  const Box hull = model.whole_hull();
  const auto cut_across = [&](const Vec3& normal) { section = Plane{normal, glm::dot(normal, hull.centre())}; };
  if (toggle_button("Off", !section, {})) section.reset();
  for (int axis = 0; axis < 3; ++axis) {
    const Vec3 normal(Mat4(1)[axis]);
    ImGui::SameLine();
    const bool chosen = section && std::abs(section->normal[axis]) == 1;
    // The half towards the viewer goes, so that the cut shows.
    if (toggle_button(std::array{"x", "y", "z"}.at(axis), chosen, {}))
      cut_across(viewing.view().forward[axis] > 0 ? -normal : normal);
  }
  if (next_button("Facing me", "At right angles to the view")) cut_across(-viewing.view().forward);
  if (!section) return;
  if (next_button("Flip", "Keeps the other side")) section = Plane{-section->normal, -section->offset};
  // Shown along the positive axis, so that the number is the coordinate.
  const double sign = glm::dot(section->normal, Vec3(1)) < 0 ? -1 : 1;
  const double middle = sign * glm::dot(section->normal, hull.centre());
  const double reach = glm::dot(glm::abs(section->normal), hull.size()) / 2;
  if (double at = sign * section->offset; slider("Position", at, middle - reach, middle + reach, "%.5g", "", 0))
    section->offset = sign * at;
}

}  // namespace

void draw_view_panel(const Model& model, Viewing& viewing, Display& display, Settings& settings) {
  draw_mode_choice("Shading", settings.mode, false);
  checkbox("Shadows", settings.shadows, "On the ground and in hollows, whenever the view rests");
  flow(em(8.5));
  checkbox("Light background", settings.light, "For a projector");
  draw_overlays(display.overlays);
  draw_section(model, viewing, display);
  heading("Camera and quality");
  if (checkbox("Orthographic", viewing.camera.orthographic)) viewing.is_orthographic_for_axis = false;
  flow(em(7.5));
  checkbox("Anti-aliasing", settings.anti_aliasing);
  slider("Field of view", viewing.camera.fov_degrees, 5, 120, "%.0f°");
  slider("Gap", display.gap, 0.1, 30, "%.2f pixel",
         "How far the triangles may be from the true surface. Raise it to watch the tessellation adapt",
         ImGuiSliderFlags_Logarithmic | ImGuiSliderFlags_AlwaysClamp);
}

}  // namespace patchlab
