// The exception for input or an edit that PatchLab refuses. Its message is written for the user.
#pragma once

#include <stdexcept>

namespace patchlab {

class Error : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

}  // namespace patchlab
