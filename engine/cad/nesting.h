// Counts the uses of parts in a parsed file. Nine levels of ten uses fit in 50 kB, and would take hours to build.
#pragma once

#include <Interface_InterfaceModel.hxx>

namespace patchlab {

// Throws Error if the nested uses of a STEP or IGES file multiply to more than a scene can hold.
void check_use_count(const Interface_InterfaceModel& model);

}  // namespace patchlab
