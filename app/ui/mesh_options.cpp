#include "app/ui/mesh_options.h"

#include <fmt/format.h>

#include "app/ui/number_fields.h"
#include "app/ui/widgets.h"
#include "patchlab/scene/units.h"

namespace patchlab {
namespace {

constexpr std::array standing_labels{"As modelled", "z, standing on z = 0", "y, standing on y = 0"};
constexpr std::array<std::optional<UpAxis>, 3> standing_axes{std::nullopt, UpAxis::z, UpAxis::y};

constexpr double previewed_share = 1e-5;  // the preview has four digits
constexpr double smallest_print = 10;     // in millimetres; below it, the size is likelier forgotten than meant

}  // namespace

MeshOptions::MeshOptions(const Model& model, bool is_for_printer)
    : bounds_(export_bounds(model, previewed_share)),
      own_up_(model.up()),
      millimetres_(millimetres_in(model.content().unit)),
      is_for_printer_(is_for_printer),
      standing_(is_for_printer ? 1 : 0),
      own_height_(millimetres_ * glm::dot(bounds_.size(), up_vector(own_up_))),
      height_(own_height_),
      tolerance_(usual_tolerance()) {}

ExportPose MeshOptions::pose() const { return {standing_axes.at(standing_), height_ == own_height_ ? 0 : height_}; }

Vec3 MeshOptions::size() const {
  return glm::abs(Vec3(pose_matrix(bounds_, own_up_, pose(), millimetres_) * Vec4(bounds_.size(), 0)));
}

double MeshOptions::usual_tolerance() const { return round_number_above(std::max(glm::length(size()), 1e-30) / 5000); }

std::string MeshOptions::draw() {
  choice("Up", standing_, standing_labels, "Slicers take z as up");
  if (own_height_ > previewed_share * millimetres_ * bounds_.diagonal()) {
    double typed = height_;
    if (number("Height", typed, "In millimetres, along the up axis. The model itself keeps its size") && typed > 0) {
      height_ = typed;
      tolerance_ = usual_tolerance();
    }
  }
  const Vec3 extent = size();
  readout("Size", fmt::format("{:.4g} × {:.4g} × {:.4g} mm", extent.x, extent.y, extent.z));
  if (is_for_printer_ && max_norm(extent) < smallest_print)
    paragraph("That is tiny for a print: type a height.", warning_color);
  number("Tolerance", tolerance_, "How far the mesh may be from the true surface, in millimetres");
  return tolerance_ > 0 ? "" : "The tolerance must be above 0.";
}

}  // namespace patchlab
