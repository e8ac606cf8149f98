#include "patchlab/platform/files.h"

#include <fcntl.h>
#include <sys/file.h>
#include <unistd.h>

#include <cerrno>
#include <cstdlib>

namespace patchlab::platform {
namespace {

namespace fs = std::filesystem;

[[noreturn]] void throw_errno() { throw std::system_error(errno, std::generic_category()); }

int checked(int result) {
  if (result < 0) throw_errno();
  return result;
}

int sync(int descriptor) {
#ifdef F_FULLFSYNC  // on macOS, fsync leaves the bytes in the drive's cache
  if (::fcntl(descriptor, F_FULLFSYNC) == 0) return 0;
#endif
  return ::fsync(descriptor);
}

int flags_for(File::Access access) {
  return access == File::Access::read         ? O_RDONLY
         : access == File::Access::create_new ? O_WRONLY | O_CREAT | O_EXCL
                                              : O_WRONLY;
}

}  // namespace

File::File(const fs::path& path, Access access)
    : File(checked(::open(path.c_str(), flags_for(access) | O_CLOEXEC, 0666))) {}

File File::standard_input() { return File(checked(::fcntl(STDIN_FILENO, F_DUPFD_CLOEXEC, 0))); }

File::~File() { ::close(descriptor_); }

std::size_t File::read(std::span<char> bytes) const {
  while (true) {
    if (const ssize_t count = ::read(descriptor_, bytes.data(), bytes.size()); count >= 0) return count;
    if (errno != EINTR) throw_errno();
  }
}

void File::write(std::string_view bytes) const {
  constexpr std::size_t most_at_once = 1 << 30;  // macOS refuses more than an int holds
  while (!bytes.empty()) {
    const ssize_t written = ::write(descriptor_, bytes.data(), std::min(bytes.size(), most_at_once));
    if (written < 0 && errno != EINTR) throw_errno();
    if (written > 0) bytes.remove_prefix(written);
  }
  if (sync(descriptor_) != 0 && errno != EINVAL && errno != ENOTSUP)
    throw_errno();  // pipes and devices cannot be synced
}

void require_writable(const fs::path& path) { checked(::access(path.c_str(), W_OK)); }

void replace_file(const fs::path& source, const fs::path& target) { checked(::rename(source.c_str(), target.c_str())); }

// A folder that may be written but not read cannot be synced.
void sync_folder_of(const fs::path& path) {
  const int folder = ::open((path.parent_path() / ".").c_str(), O_RDONLY | O_DIRECTORY | O_CLOEXEC);
  if (folder < 0) return;
  const bool has_failed = sync(folder) != 0 && errno == EIO;
  ::close(folder);
  if (has_failed) throw std::system_error(EIO, std::generic_category());
}

fs::path make_private_folder() {
  std::error_code missing;
  const fs::path temporary = fs::temp_directory_path(missing);
  std::string name = ((missing ? "/tmp" : temporary) / "patchlab-XXXXXX").string();
  if (::mkdtemp(name.data()) == nullptr) throw std::system_error(errno, std::generic_category(), name);
  return name;
}

FileLock::FileLock(const fs::path& path)
    : handle_(::open(path.c_str(), O_RDWR | O_CREAT | O_CLOEXEC, 0600)),
      held_(handle_ >= 0 && ::flock(static_cast<int>(handle_), LOCK_EX | LOCK_NB) == 0) {}

FileLock::~FileLock() {
  if (handle_ >= 0) ::close(static_cast<int>(handle_));
}

}  // namespace patchlab::platform
