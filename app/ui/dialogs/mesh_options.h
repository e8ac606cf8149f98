// The export dialog's fields for a mesh: how it stands, how large it is, and how fine.
#pragma once

#include "app/state/files.h"

namespace patchlab {

class MeshOptions {
 public:
  MeshOptions(const Model& model, const OutputFormat& format, const MeshChoices& last);

  void draw();

  const MeshChoices& choices() const { return choices_; }
  ExportPose pose() const;
  double tolerance() const;  // in the units of the mesh

 private:
  // These are in millimetres.
  Vec3 size() const;
  double own_height() const;
  double shown_tolerance() const;

  bool is_flat() const;

  Box bounds_;
  UpAxis own_up_;
  bool is_for_printer_;
  bool is_in_metres_;   // as glTF takes numbers that have no unit
  double millimetres_;  // in one of the model's units
  MeshChoices choices_;
};

}  // namespace patchlab
