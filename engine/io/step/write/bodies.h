// Writes a part's solids, sheets and curves, with the edges and vertices that their faces share.
#pragma once

#include "patchlab/io/step/write/entities.h"
#include "patchlab/scene/internal_scene.h"

namespace patchlab::step {

struct Body {
  enum class Kind : std::uint8_t { solid, sheet, curve };

  // A face or a curve, and the part's object that it stands for.
  struct Member {
    Label label;
    Index object;
  };

  Kind kind;
  Label label;  // of what a representation lists
  std::vector<Member> members;
  double gap = 0;  // the furthest that one of its edges or vertices is from a face
};

// In the order of their first objects. Throws Error for a shape that STEP cannot hold.
std::vector<Body> write_bodies(const InternalScene& part, EntityWriter& out, std::vector<std::string>& warnings);

}  // namespace patchlab::step
