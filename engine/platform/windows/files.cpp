#include "patchlab/platform/files.h"

#include <fcntl.h>
#include <io.h>
#include <sys/stat.h>

#include <algorithm>
#include <random>

#include "patchlab/platform/windows/api.h"

namespace patchlab::platform {
namespace {

namespace fs = std::filesystem;

constexpr std::size_t most_bytes_at_once = 1 << 24;  // network drives refuse writes of a few times as many

int checked(int result) {
  if (result < 0) throw std::system_error(errno, std::generic_category());
  return result;
}

int open_file(const fs::path& path, File::Access access) {
  std::error_code missing;
  if (access != File::Access::create_new && fs::is_directory(path, missing))  // which Windows calls a denied access
    throw std::system_error(EISDIR, std::generic_category());
  const int flags = access == File::Access::read         ? _O_RDONLY
                    : access == File::Access::create_new ? _O_WRONLY | _O_CREAT | _O_EXCL
                                                         : _O_WRONLY;
  return checked(::_wopen(path.c_str(), flags | _O_BINARY | _O_NOINHERIT, _S_IREAD | _S_IWRITE));
}

}  // namespace

File::File(const fs::path& path, Access access) : File(open_file(path, access)) {}

File File::standard_input() {
  const int copy = checked(::_dup(0));
  ::_setmode(copy, _O_BINARY);
  return File(copy);
}

File::~File() { ::_close(descriptor_); }

std::size_t File::read(std::span<char> bytes) const {
  return checked(::_read(descriptor_, bytes.data(), static_cast<unsigned>(std::min(bytes.size(), most_bytes_at_once))));
}

void File::write(std::string_view bytes) const {
  while (!bytes.empty())
    bytes.remove_prefix(checked(
        ::_write(descriptor_, bytes.data(), static_cast<unsigned>(std::min(bytes.size(), most_bytes_at_once)))));
  const auto handle = reinterpret_cast<HANDLE>(::_get_osfhandle(descriptor_));
  if (::GetFileType(handle) == FILE_TYPE_DISK && ::FlushFileBuffers(handle) == FALSE) throw_last_error();
}

void require_writable(const fs::path& path) {
  constexpr int for_writing = 2;
  checked(::_waccess(path.c_str(), for_writing));
}

// A file that another program has open cannot be replaced, and virus scanners and indexers open each for a moment.
void replace_file(const fs::path& source, const fs::path& target) {
  constexpr int most_tries = 20;
  constexpr DWORD milliseconds_between = 50;
  for (int tries = 1;
       ::MoveFileExW(source.c_str(), target.c_str(), MOVEFILE_REPLACE_EXISTING | MOVEFILE_WRITE_THROUGH) == FALSE;
       ++tries) {
    const DWORD cause = ::GetLastError();
    if (tries == most_tries || (cause != ERROR_ACCESS_DENIED && cause != ERROR_SHARING_VIOLATION)) throw_last_error();
    ::Sleep(milliseconds_between);
  }
}

// NTFS journals its names, and a move is written through.
void sync_folder_of(const fs::path& /*path*/) {}

// Each user has a temporary folder of their own.
fs::path make_private_folder() {
  std::random_device random;
  while (true) {
    fs::path folder = fs::temp_directory_path() / ("patchlab-" + std::to_string(random()));
    if (fs::create_directory(folder)) return folder;
  }
}

FileLock::FileLock(const fs::path& path) {
  HANDLE file =
      ::CreateFileW(path.c_str(), GENERIC_READ | GENERIC_WRITE, FILE_SHARE_READ | FILE_SHARE_WRITE | FILE_SHARE_DELETE,
                    nullptr, OPEN_ALWAYS, FILE_ATTRIBUTE_NORMAL, nullptr);
  handle_ = reinterpret_cast<std::intptr_t>(file);
  OVERLAPPED place{};
  place.OffsetHigh = 1;  // a locked byte cannot be read, so it is one 4 GiB past the text
  held_ = file != INVALID_HANDLE_VALUE &&
          ::LockFileEx(file, LOCKFILE_EXCLUSIVE_LOCK | LOCKFILE_FAIL_IMMEDIATELY, 0, 1, 0, &place) != FALSE;
}

FileLock::~FileLock() {
  if (handle_ != -1) ::CloseHandle(reinterpret_cast<HANDLE>(handle_));
}

}  // namespace patchlab::platform
