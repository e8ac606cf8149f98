#include "patchlab/io/files.h"

#include <fmt/format.h>

#include <algorithm>
#include <atomic>

#include "patchlab/geometry/error.h"
#include "patchlab/platform/files.h"
#include "patchlab/platform/program.h"
#include "patchlab/scene/limits.h"

namespace patchlab {
namespace {

namespace fs = std::filesystem;
using platform::File;

[[noreturn]] void fail_on_file(const fs::path& path, std::string_view action, const std::system_error& cause) {
  throw Error(fmt::format("{}: cannot {}: {}", path.string(), action, cause.code().message()));
}

// Leaves nothing behind if it fails. `permissions` are set before there is anything to read.
void write_new(const fs::path& path, std::string_view bytes, std::optional<fs::perms> permissions) {
  std::optional<File> file(std::in_place, path, File::Access::create_new);
  std::error_code ignored;
  try {
    if (permissions) fs::permissions(path, *permissions, ignored);
    file->write(bytes);
  } catch (const std::system_error&) {
    file.reset();
    fs::remove(path, ignored);
    throw;
  }
}

}  // namespace

std::string read_bytes(const fs::path& path) {
  const auto check_size = [&](std::size_t size) {
    if (size > max_file_bytes) throw Error(path.string() + ": the file is past the limit of 1 GiB");
  };
  const char* action = "open it";
  try {
    const File file = path == "-" ? File::standard_input() : File(path, File::Access::read);
    action = "read it";
    std::string bytes;
    std::error_code unknown;
    if (const std::uintmax_t size = fs::file_size(path, unknown); !unknown && path != "-") {
      check_size(size);
      bytes.reserve(size);
    }
    std::string chunk(1 << 18, '\0');
    while (const std::size_t count = file.read(chunk)) {
      check_size(bytes.size() + count);
      bytes.append(chunk.data(), count);
    }
    return bytes;
  } catch (const std::system_error& cause) {
    fail_on_file(path, action, cause);
  }
}

void write_atomically(const fs::path& path, std::string_view bytes) {
  std::error_code ignored;
  const fs::file_status old = fs::status(path, ignored);
  std::error_code unresolved;
  fs::path target = fs::canonical(path, unresolved);
  if (unresolved) target = path;
  static std::atomic<unsigned> serial = 0;
  const fs::path temporary =
      target.parent_path() / fmt::format(".patchlab-{}-{}.tmp", platform::process_id(), serial++);
  try {
    // Renaming would replace a device or a pipe itself.
    if (fs::exists(old) && !fs::is_regular_file(old)) return File(path, File::Access::write_existing).write(bytes);
    if (fs::exists(old)) platform::require_writable(path);
    fs::remove(temporary, ignored);  // left by a process that had this number and was killed
    write_new(temporary, bytes, fs::exists(old) ? std::optional(old.permissions()) : std::nullopt);
    platform::replace_file(temporary, target);
    platform::sync_folder_of(target);
  } catch (const std::system_error& cause) {
    fs::remove(temporary, ignored);
    fail_on_file(path, "write it", cause);
  }
}

fs::path write_numbered(const fs::path& stem, std::string_view extension, std::string_view bytes) {
  for (int number = 1;; ++number) {
    fs::path path = fmt::format("{}-{:03}{}", stem.string(), number, extension);
    try {
      write_new(path, bytes, std::nullopt);
      platform::sync_folder_of(path);
      return path;
    } catch (const std::system_error& cause) {
      if (cause.code() != std::errc::file_exists) fail_on_file(path, "write it", cause);
    }
  }
}

fs::path referenced_file(const fs::path& document, const fs::path& referrer, std::string name) {
  std::replace(name.begin(), name.end(), '\\', '/');
  std::error_code missing;
  if (!fs::exists(document, missing)) throw Error("only a file on disk can refer to others");
  const fs::path folder = fs::weakly_canonical(fs::absolute(document).parent_path(), missing);
  fs::path found = fs::weakly_canonical(fs::absolute(referrer).parent_path() / name, missing);
  if (missing) throw Error("there is no such file");
  if (std::mismatch(folder.begin(), folder.end(), found.begin(), found.end()).first != folder.end())
    throw Error("it is not at or below the folder of the file that was opened");
  if (!fs::is_regular_file(found, missing)) throw Error("there is no such file");
  return found;
}

}  // namespace patchlab
