// What each system supplies to common.cpp, beside its part of the other headers.
#pragma once

#include "patchlab/platform/desktop.h"

namespace patchlab::platform {

char path_separator();  // between the folders of PATH
// The folder in which programs keep such things, if that is not the XDG specification's.
std::optional<std::filesystem::path> native_folder(Keeping keeping);

}  // namespace patchlab::platform
