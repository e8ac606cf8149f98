// write.h's functions for a scene that is folded already, as the editor's is.
#pragma once

#include "patchlab/io/write.h"
#include "patchlab/scene/folding.h"

namespace patchlab {

std::vector<std::string> write_folded(const FoldedScene& scene, const std::filesystem::path& path,
                                      const WriteOptions& options);
void save_folded(const FoldedScene& scene, const std::filesystem::path& path);
std::string folded_text(const FoldedScene& scene);

// Also STEP, whose writer then says what is missing.
std::span<const OutputFormat> all_output_formats();

}  // namespace patchlab
