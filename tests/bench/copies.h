// Many copies of a sample.
#pragma once

#include "patchlab/model/model.h"

namespace patchlab::bench {

// This many each way, on the ground and a little apart.
Model copies_of(const std::string& sample, int side);

}  // namespace patchlab::bench
