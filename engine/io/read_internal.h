// read.h's functions for the internal scene, which keeps NURBS whole and parts shared.
#pragma once

#include "patchlab/io/read.h"
#include "patchlab/scene/internal_scene.h"

namespace patchlab {

// As LoadedScene.
struct LoadedInternal {
  InternalScene scene;
  std::string format;
  std::vector<std::string> warnings;
};

LoadedInternal read_internal(const std::filesystem::path& path, const ReadOptions& options = {});
LoadedInternal parse_internal(std::string bytes, const std::string& name, const ReadOptions& options = {});

}  // namespace patchlab
