// Saves a scene exactly, or exports it as a mesh.
#pragma once

#include <filesystem>
#include <span>
#include <string_view>

#include "patchlab/geometry/error.h"
#include "patchlab/scene/scene.h"

namespace patchlab {

struct OutputFormat {
  std::string_view name;  // for an exact format, the name that `read_scene` reports
  std::string_view extension;
  const char* label;
  bool is_mesh;
};

std::span<const OutputFormat> output_formats();

struct WriteOptions {
  bool freeform = false;  // .obj holds exact patches, not a mesh
  double tolerance = 0;   // of a mesh, in its own units; 0 is 1/2000 of the model's diagonal
};

// By its extension. Throws Error, listing the extensions, if there is none for it.
const OutputFormat& output_format(const std::filesystem::path& path, const WriteOptions& options = {});

// Replaces the file atomically, and returns a warning for each thing that its format cannot hold. Throws Error, and
// leaves the old file, if it cannot hold the shapes or the write fails.
std::vector<std::string> write_scene(const Scene& scene, const std::filesystem::path& path,
                                     const WriteOptions& options = {});

// As a scene file, whatever the extension. Throws Error, also if the file would be too large to open again.
void save_scene(const Scene& scene, const std::filesystem::path& path);

// The text of the scene file. Every double reads back exactly.
std::string scene_text(const Scene& scene);

}  // namespace patchlab
