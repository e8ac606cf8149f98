// Opens gzip and zip files.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace patchlab {

struct PackedFile {
  std::string name;  // within a zip file, with its folders; empty for gzip
  std::string bytes;
};

bool is_packed(std::string_view bytes);

// The files that it holds, of which there is at least one. Throws Error with the cause alone, also if they are together
// past the limit on a file's size.
std::vector<PackedFile> unpacked(std::string_view bytes);

}  // namespace patchlab
