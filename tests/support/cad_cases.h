// Our own small CAD files, whose measures have closed forms. Their table gives those of what is visible, in
// millimetres.
#pragma once

#include "patchlab/io/read_internal.h"
#include "system.h"

namespace patchlab {

inline std::string cad_case(const std::string& name) { return fixture("cad-cases/" + name); }

// The files of the table that are IGES, or those that are STEP.
std::vector<std::string> tabled_cases(bool iges);

// Holds the scene to that file's row, to 1e-6.
void expect_as_tabled(const std::string& name, const InternalScene& scene);

}  // namespace patchlab
