// Cuts a face that goes right round its surface along a seam, so that it lies flat in one period.
#pragma once

#include "patchlab/io/step/loops.h"

namespace patchlab::step {

// How often the loop goes round the surface, in u and in v. Its curves must follow each other in the plane.
Vec2 turns_of(const TracedLoop& loop, const Surface& surface);

// Each loop goes round the surface or is a hole. Without any, the face is the whole surface. Throws Error if the face
// has no end.
std::vector<TracedLoop> cut_open(std::span<const TracedLoop> loops, const Surface& surface);

}  // namespace patchlab::step
