// STEP and IGES, which the helper reads and writes.
#pragma once

#include "patchlab/io/read_internal.h"
#include "patchlab/scene/internal_scene.h"

namespace patchlab {

constexpr std::string_view step_format = "step";
constexpr std::string_view iges_format = "iges";

// One of those two if the text starts as it does, or else empty.
std::string_view cad_format_of(std::string_view text);

// `text` is `bytes` decoded. `path` is the file that holds them, or empty if there is none. Throws as `read_scene`
// does.
LoadedInternal read_cad(std::string_view format, std::string_view bytes, std::string_view text, const std::string& name,
                        const std::filesystem::path& path, ReadProgress* progress);

std::string write_step(const InternalScene& scene, std::vector<std::string>& warnings);

}  // namespace patchlab
