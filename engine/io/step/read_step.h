// Opens a STEP file of AP203, AP214 or AP242.
#pragma once

#include <functional>

#include "patchlab/io/read_internal.h"
#include "patchlab/io/unpack.h"

namespace patchlab::step {

// Gives the file that another names, under a name that is the same however it was reached. Throws Error with the cause
// alone.
using FileOpener = std::function<PackedFile(const std::string& referrer, const std::string& name)>;

struct ReadStep {
  LoadedInternal loaded;
  bool has_unknown_geometry = false;  // some face or curve was lost that another reader might know
};

// The scene is empty if nothing could be read, and the warnings then say why. Throws as `read_scene` does. `identity`
// is the name that `open` would give this file.
ReadStep read_step(std::string_view bytes, const std::string& name, const std::string& identity, const FileOpener& open,
                   ReadProgress* progress);

// The names by which it refers to other files. It has none if it cannot be parsed.
std::vector<std::string> referenced_names(std::string_view bytes);

}  // namespace patchlab::step
