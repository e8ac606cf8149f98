// Hands a CAD file to our own reader of STEP, or to the helper.
#pragma once

#include "patchlab/io/read_internal.h"
#include "patchlab/io/unpack.h"
#include "patchlab/scene/internal_scene.h"

namespace patchlab {

constexpr std::string_view step_format = "step";
constexpr std::string_view step_occt_format = "step-occt";  // the same files, read by the helper
constexpr std::string_view iges_format = "iges";

// "step" or "iges" if the bytes start as such a file does, or else empty.
std::string_view cad_format_of(std::string_view bytes);

// Which of a zip file's members to open: the first CAD file that no other refers to or, if it has none, the largest.
std::size_t main_member(std::span<const PackedFile> files);

// Where a file's bytes came from, and so where the files that it refers to are.
struct FileOrigin {
  std::string name;            // for messages
  std::filesystem::path path;  // of the regular file that holds them, packed or not; or empty
  bool is_packed = false;
  std::string member;                  // its name within a zip file
  std::vector<PackedFile> neighbours;  // the rest of that zip file; those that are read are left empty
};

// `format` is one of the three. Throws as `read_scene` does.
LoadedInternal read_cad(std::string_view format, const std::string& bytes, FileOrigin& origin, ReadProgress* progress);

}  // namespace patchlab
