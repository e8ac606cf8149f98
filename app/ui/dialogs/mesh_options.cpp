#include "app/ui/dialogs/mesh_options.h"

#include <fmt/format.h>

#include "app/ui/widgets/number_fields.h"
#include "app/ui/widgets/widgets.h"
#include "patchlab/scene/units.h"

namespace patchlab {
namespace {

constexpr std::array standing_labels{"As modelled", "z, standing on z = 0", "y, standing on y = 0"};
constexpr std::array<std::optional<UpAxis>, 3> standing_axes{std::nullopt, UpAxis::z, UpAxis::y};

constexpr double previewed_share = 1e-5;        // the preview has four digits
constexpr double smallest_print = 10;           // in millimetres; below it, the size is likelier forgotten than meant
constexpr double usual_tolerance_share = 2e-4;  // of the diagonal, before it is rounded up

}  // namespace

MeshOptions::MeshOptions(const Model& model, const OutputFormat& format, const MeshChoices& last)
    : bounds_(export_bounds(model, previewed_share)),
      own_up_(model.up()),
      is_for_printer_(format.name == "stl"),
      is_in_metres_(format.name == "glb" && model.content().unit == Unit::none),
      millimetres_(millimetres_in(is_in_metres_ ? Unit::metre : model.content().unit)),
      choices_(last) {
  if (is_flat()) choices_.height = 0;
  if (is_in_metres_ && choices_.height == 0) choices_.tolerance = 0;  // it was typed for a thousandth of this size
}

ExportPose MeshOptions::pose() const {
  return {is_for_printer_ ? choices_.up_for_printers : choices_.up_for_others, choices_.height};
}

double MeshOptions::tolerance() const {
  return shown_tolerance() / (is_in_metres_ && choices_.height == 0 ? millimetres_ : 1);
}

Vec3 MeshOptions::size() const {
  return glm::abs(Vec3(pose_matrix(bounds_, own_up_, pose(), millimetres_) * Vec4(bounds_.size(), 0)));
}

double MeshOptions::own_height() const { return millimetres_ * glm::dot(bounds_.size(), up_vector(own_up_)); }

double MeshOptions::shown_tolerance() const {
  if (choices_.tolerance > 0) return choices_.tolerance;
  return round_number_above(usual_tolerance_share * std::max(glm::length(size()), 1e-30));
}

bool MeshOptions::is_flat() const { return own_height() <= previewed_share * millimetres_ * bounds_.diagonal(); }

void MeshOptions::draw() {
  std::optional<UpAxis>& up = is_for_printer_ ? choices_.up_for_printers : choices_.up_for_others;
  auto standing = static_cast<int>(std::ranges::find(standing_axes, up) - standing_axes.begin());
  if (choice("Up", standing, standing_labels, "Slicers take z as up")) up = standing_axes.at(standing);

  const double height_before = choices_.height;
  if (double height = choices_.height > 0 ? choices_.height : own_height();
      !is_flat() &&
      number("Height", height, "In millimetres, along the up axis. The model itself keeps its size", positive_numbers))
    choices_.height = height == own_height() ? 0 : height;
  const Vec3 extent = size();
  readout("Size", fmt::format("{:.4g} × {:.4g} × {:.4g} mm", extent.x, extent.y, extent.z));
  if (choices_.height > 0 && next_button("Own size", fmt::format("The model itself is {:.4g} mm high", own_height())))
    choices_.height = 0;
  if (choices_.height != height_before) choices_.tolerance = 0;
  if (is_for_printer_ && max_norm(extent) < smallest_print)
    paragraph("That is tiny for a print: type a height.", warning_color);

  if (double tolerance = shown_tolerance();
      number("Tolerance", tolerance, "How far the mesh may be from the true surface, in millimetres", positive_numbers))
    choices_.tolerance = tolerance;
}

}  // namespace patchlab
