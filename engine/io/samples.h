// The sample scenes that are compiled in.
#pragma once

#include "patchlab/io/read_internal.h"

namespace patchlab {

// Written before a sample's name wherever a file's name may stand.
constexpr std::string_view sample_prefix = "sample:";

// Such as "teapot", in alphabetical order.
std::vector<std::string> sample_names();

// Throws Error for a name that is not a sample's.
LoadedInternal load_sample(std::string_view name);

}  // namespace patchlab
