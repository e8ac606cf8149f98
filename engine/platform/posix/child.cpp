#include "patchlab/platform/child.h"

#include <fcntl.h>
#include <poll.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <csignal>
#include <cstring>
#include <vector>

#ifdef __APPLE__
#include <crt_externs.h>
#define environ (*_NSGetEnviron())
#endif

namespace patchlab::platform {
namespace {

constexpr int status_for_missing_library = 127;  // from the dynamic loader

std::array<int, 2> make_pipe() {
  std::array<int, 2> ends{};
#ifdef __APPLE__
  const bool is_made = ::pipe(ends.data()) == 0 && ::fcntl(ends[0], F_SETFD, FD_CLOEXEC) == 0 &&
                       ::fcntl(ends[1], F_SETFD, FD_CLOEXEC) == 0;
#else
  const bool is_made = ::pipe2(ends.data(), O_CLOEXEC) == 0;
#endif
  if (!is_made) throw std::system_error(errno, std::generic_category());
  return ends;
}

}  // namespace

Child::Child(const std::filesystem::path& program, std::span<const std::string> arguments) {
  std::vector<std::string> words{program.string()};
  words.insert(words.end(), arguments.begin(), arguments.end());
  std::vector<char*> pointers(words.size() + 1, nullptr);
  std::transform(words.begin(), words.end(), pointers.begin(), [](std::string& word) { return word.data(); });

  const std::array<int, 2> ends = make_pipe();
  posix_spawn_file_actions_t actions;
  posix_spawn_file_actions_init(&actions);
  posix_spawn_file_actions_addopen(&actions, STDIN_FILENO, "/dev/null", O_RDONLY, 0);
  posix_spawn_file_actions_adddup2(&actions, ends[1], STDOUT_FILENO);
  pid_t id = 0;
  const int code = ::posix_spawn(&id, pointers[0], &actions, nullptr, pointers.data(), environ);
  posix_spawn_file_actions_destroy(&actions);
  ::close(ends[1]);
  process_ = id;
  pipe_ = ends[0];
  if (code == 0) return;
  ::close(ends[0]);
  throw std::system_error(code, std::generic_category());
}

Child::~Child() {
  ::close(static_cast<int>(pipe_));
  if (process_ == 0) return;
  ::kill(static_cast<pid_t>(process_), SIGKILL);
  while (::waitpid(static_cast<pid_t>(process_), nullptr, 0) < 0 && errno == EINTR) {
  }
}

std::optional<Child::Ending> Child::follow(std::string& output, std::chrono::milliseconds patience) {
  if (has_more_) {
    pollfd waiting{static_cast<int>(pipe_), POLLIN, 0};
    if (::poll(&waiting, 1, static_cast<int>(patience.count())) <= 0) return std::nullopt;
    std::array<char, 1 << 16> block{};
    const ssize_t count = ::read(waiting.fd, block.data(), block.size());
    if (count > 0) output.append(block.data(), count);
    has_more_ = count > 0 || (count < 0 && errno == EINTR);
    return std::nullopt;
  }
  int status = 0;
  if (::waitpid(static_cast<pid_t>(process_), &status, WNOHANG) == 0) {
    ::poll(nullptr, 0, 1);
    return std::nullopt;
  }
  process_ = 0;
  if (WIFSIGNALED(status)) return Ending{.crash = ::strsignal(WTERMSIG(status))};
  return Ending{.status = WEXITSTATUS(status), .lacks_library = WEXITSTATUS(status) == status_for_missing_library};
}

}  // namespace patchlab::platform
