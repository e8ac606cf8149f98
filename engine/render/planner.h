// Decides, for each view, which pieces of the faces to draw and at what levels.
#pragma once

#include "patchlab/render/face_record.h"
#include "patchlab/render/stitcher.h"
#include "patchlab/scene/view.h"

namespace patchlab {

class Planner {
 public:
  // The result stays valid until the next call.
  const Plan& plan(const Model& model, std::span<const FaceRecord> records, const ModelSpace& space, const View& view,
                   double gap);

 private:
  bool choose_pieces(const Model& model, std::span<const FaceRecord> records, const ModelSpace& space, const View& view,
                     double gap);

  RingSpans spans_;
  Stitcher stitcher_;
  std::vector<Index> visible_;
  Plan plan_;
};

}  // namespace patchlab
