// The export dialog's fields for a mesh: how it stands, how large it is, and how fine.
#pragma once

#include "patchlab/io/write_folded.h"

namespace patchlab {

class MeshOptions {
 public:
  // For a printer, it starts out standing on z = 0.
  MeshOptions(const Model& model, bool is_for_printer);

  // Returns what is wrong with the values, if anything.
  std::string draw();

  ExportPose pose() const;
  double tolerance() const { return tolerance_; }

 private:
  Vec3 size() const;  // in millimetres
  double usual_tolerance() const;

  Box bounds_;
  UpAxis own_up_;
  double millimetres_;  // in one of the model's units
  bool is_for_printer_;
  int standing_;  // a place in the list of choices
  double own_height_;
  double height_;
  double tolerance_;
};

}  // namespace patchlab
