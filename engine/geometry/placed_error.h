// A refusal that has a place in the model, which the window can mark.
#pragma once

#include "patchlab/geometry/error.h"
#include "patchlab/geometry/vector.h"

namespace patchlab {

class PlacedError : public Error {
 public:
  // The message is `what`, then " near (x, y, z)", then ": " and the advice if there is any.
  PlacedError(const std::string& what, const Vec3& where, const std::string& advice = "");

  Vec3 place;
};

}  // namespace patchlab
