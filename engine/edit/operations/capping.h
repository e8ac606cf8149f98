// Closes flat openings with trimmed planes.
#pragma once

#include "patchlab/edit/history/change.h"

namespace patchlab {

// Every opening that these objects border. One within another in its plane becomes a hole. An opening that bends at
// corners, as a hull's does from deck to stern, is closed one flat part at a time, but never with steps. A cap of live
// surfaces or revolutions is live itself. Throws Error if it can close nothing.
Change cap_openings(const Model& model, std::span<const Index> objects);

}  // namespace patchlab
