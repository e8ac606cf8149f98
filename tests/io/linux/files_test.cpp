// Writing, where the test must reach into the system.
#include "patchlab/io/files.h"

#include <sys/resource.h>
#include <sys/stat.h>
#include <sys/syscall.h>
#include <unistd.h>

#include <csignal>

#include "patchlab/io/write.h"
#include "support/shapes.h"
#include "support/system.h"

namespace {

// Called for each folder that is synced.
std::function<void()> on_folder_sync;

}  // namespace

// Takes the place of the C library's, in this program.
extern "C" int fsync(int fd) {
  struct stat status {};
  if (on_folder_sync && ::fstat(fd, &status) == 0 && S_ISDIR(status.st_mode)) on_folder_sync();
  return static_cast<int>(::syscall(SYS_fsync, fd));
}

namespace patchlab {
namespace {

TEST(Writing, AFailedWriteKeepsTheOldFileAndLeavesNothingElse) {
  const ScratchFolder folder;
  const std::string path = folder.write("a.json", "old");
  rlimit usual{};
  ::getrlimit(RLIMIT_FSIZE, &usual);
  const rlimit full_disk{1000, usual.rlim_max};
  std::signal(SIGXFSZ, SIG_IGN);
  ::setrlimit(RLIMIT_FSIZE, &full_disk);
  const std::string message = refusal([&] { write_scene(sample("teapot").scene(), path); });
  ::setrlimit(RLIMIT_FSIZE, &usual);
  EXPECT_THAT(message, testing::StartsWith(path + ": cannot write"));
  EXPECT_EQ(read_bytes(path), "old");
  EXPECT_THAT(folder.names(), testing::ElementsAre("a.json"));
}

TEST(Writing, TheFolderIsSyncedOnceTheNewFileIsInPlace) {
  const ScratchFolder folder;
  const std::string path = folder.write("a.json", "old");
  std::vector<std::string> seen;
  on_folder_sync = [&] { seen.push_back(read_bytes(path)); };
  write_atomically(path, "new");
  on_folder_sync = nullptr;
  EXPECT_THAT(seen, testing::ElementsAre("new"));
}

}  // namespace
}  // namespace patchlab
