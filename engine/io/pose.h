// How a model stands in an exported file, and how large it is there.
#pragma once

#include "patchlab/model/model.h"

namespace patchlab {

struct ExportPose {
  std::optional<UpAxis> up;  // turns the model's up axis to this one, and puts its lowest point at 0
  double height = 0;         // along the up axis, in the file's units; 0 keeps the model's size

  bool operator==(const ExportPose&) const = default;
};

// Of the visible surfaces or, with none, of everything.
Box export_bounds(const Model& model, double share);

// `scale` is the file's units in one of the model's. Throws Error for a height that a flat model cannot have.
Mat4 pose_matrix(const Box& bounds, UpAxis up, const ExportPose& pose, double scale);

Mat4 turn_between(UpAxis from, UpAxis to);

}  // namespace patchlab
