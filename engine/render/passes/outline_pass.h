// Outlines the selected surfaces. They are marked in the target's alpha, so no geometry is drawn twice.
#pragma once

#include "patchlab/render/frame.h"
#include "patchlab/render/passes/screen.h"

namespace patchlab {

class OutlinePass {
 public:
  // After the surfaces. It leaves the target opaque again.
  void draw(const Frame& frame, const Projection& projection);

 private:
  ScreenProgram program_{"outline.frag"};
  Sheet copy_;
};

}  // namespace patchlab
