// write.h's functions for the internal scene, which the editor holds.
#pragma once

#include "patchlab/io/pose.h"
#include "patchlab/io/write.h"
#include "patchlab/scene/internal_scene.h"

namespace patchlab {

struct Printability {
  bool is_closed = false;
  std::size_t open_edges = 0;  // of the model, as Inspect counts them
  std::string verdict;         // for the user: its size and volume, or what is wrong
  std::string thinness;        // a warning, if it is closed but too thin to print
};

struct Exported {
  std::vector<std::string> warnings;
  std::optional<Printability> printability;  // of a mesh
};

Exported write_internal(const InternalScene& scene, const std::filesystem::path& path, const WriteOptions& options,
                        const ExportPose& pose = {});
void save_internal(const InternalScene& scene, const std::filesystem::path& path);
std::string scene_file_text(const InternalScene& scene);

// Also STEP, whose writer then says what is missing.
std::span<const OutputFormat> all_output_formats();

}  // namespace patchlab
