// Files as the system has them, where the standard library stops short: descriptors, syncing, replacing and locks.
#pragma once

#include <cstdint>
#include <filesystem>
#include <span>
#include <string_view>

namespace patchlab::platform {

// Everything here that can fail throws std::system_error.

// Bytes pass unchanged, and no child process inherits it.
class File {
 public:
  enum class Access : std::uint8_t { read, write_existing, create_new };

  File(const std::filesystem::path& path, Access access);
  static File standard_input();
  File(const File&) = delete;
  File& operator=(const File&) = delete;
  ~File();

  // Returns the number of bytes, which is 0 only at the end.
  std::size_t read(std::span<char> bytes) const;
  // Returns once they are on the disk.
  void write(std::string_view bytes) const;

 private:
  explicit File(int descriptor) : descriptor_(descriptor) {}

  int descriptor_;
};

void require_writable(const std::filesystem::path& path);
// At every moment `target` is the old file or the new one.
void replace_file(const std::filesystem::path& source, const std::filesystem::path& target);
// A new name is on the disk only once its folder is.
void sync_folder_of(const std::filesystem::path& path);
// A new one among the temporary files, which only this user can read.
std::filesystem::path make_private_folder();

// Holds a lock on a file, which it makes if need be, for as long as it lives. The system releases it however the
// process ends. Others may still read, write and remove the file.
class FileLock {
 public:
  explicit FileLock(const std::filesystem::path& path);
  FileLock(const FileLock&) = delete;
  FileLock& operator=(const FileLock&) = delete;
  ~FileLock();

  bool held() const { return held_; }

 private:
  std::intptr_t handle_ = -1;
  bool held_ = false;
};

}  // namespace patchlab::platform
