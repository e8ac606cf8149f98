#include "patchlab/io/cad/process.h"

#include <fcntl.h>
#include <fmt/core.h>
#include <poll.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include <csignal>
#include <cstring>
#include <fstream>
#include <sstream>

#include "patchlab/scene/limits.h"

namespace patchlab {
namespace {

namespace fs = std::filesystem;
using Clock = std::chrono::steady_clock;

// How soon a request to cancel is noticed.
constexpr int poll_milliseconds = 20;

// A running program and the pipe from its standard output. It is killed unless it has been waited for.
class Child {
 public:
  Child(const fs::path& program, std::span<const std::string> arguments) {
    std::array<int, 2> ends{};
    if (::pipe2(ends.data(), O_CLOEXEC) != 0)
      throw Error(fmt::format("cannot start {}: {}", cad_helper_name, std::strerror(errno)));
    std::vector<std::string> words{program.string()};
    words.insert(words.end(), arguments.begin(), arguments.end());
    std::vector<char*> pointers(words.size() + 1, nullptr);
    std::transform(words.begin(), words.end(), pointers.begin(), [](std::string& word) { return word.data(); });

    posix_spawn_file_actions_t actions;
    posix_spawn_file_actions_init(&actions);
    posix_spawn_file_actions_addopen(&actions, STDIN_FILENO, "/dev/null", O_RDONLY, 0);
    posix_spawn_file_actions_adddup2(&actions, ends[1], STDOUT_FILENO);
    const int code = ::posix_spawn(&id_, pointers[0], &actions, nullptr, pointers.data(), environ);
    posix_spawn_file_actions_destroy(&actions);
    ::close(ends[1]);
    output_ = ends[0];
    if (code == 0) return;
    ::close(output_);
    throw Error(fmt::format("cannot start {}: {}", program.string(), std::strerror(code)));
  }

  ~Child() {
    ::close(output_);
    if (id_ == 0) return;
    ::kill(id_, SIGKILL);
    while (::waitpid(id_, nullptr, 0) < 0 && errno == EINTR) {
    }
  }
  Child(const Child&) = delete;
  Child& operator=(const Child&) = delete;

  // Waits a moment for more output. False once there will be no more.
  bool read_into(std::string& text) const {
    pollfd waiting{output_, POLLIN, 0};
    if (::poll(&waiting, 1, poll_milliseconds) <= 0) return true;
    std::array<char, 1 << 16> block{};
    const ssize_t count = ::read(output_, block.data(), block.size());
    if (count > 0) text.append(block.data(), count);
    return count > 0 || (count < 0 && errno == EINTR);
  }

  // As waitpid gives it, or nothing while it runs.
  std::optional<int> status() {
    int status = 0;
    if (::waitpid(id_, &status, WNOHANG) == 0) return std::nullopt;
    id_ = 0;
    return status;
  }

 private:
  pid_t id_ = 0;
  int output_ = -1;
};

void require_success(int status) {
  constexpr int missing_library = 127;  // from the dynamic loader
  if (WIFSIGNALED(status))
    throw Error(fmt::format("{} crashed on it ({})", cad_helper_name, ::strsignal(WTERMSIG(status))));
  if (WEXITSTATUS(status) == missing_library)
    throw Error(fmt::format("{} cannot run: OpenCASCADE's libraries are missing", cad_helper_name));
  if (WEXITSTATUS(status) != 0)
    throw Error(fmt::format("{} failed with status {}", cad_helper_name, WEXITSTATUS(status)));
}

std::vector<fs::path> helper_places() {
  std::error_code missing;
  std::vector<fs::path> places{fs::read_symlink("/proc/self/exe", missing).parent_path() / cad_helper_name};
  const char* search_path = std::getenv("PATH");
  std::istringstream folders(search_path != nullptr ? search_path : "");
  for (std::string folder; std::getline(folders, folder, ':');) places.push_back(fs::path(folder) / cad_helper_name);
  if (const char* named = std::getenv("PATCHLAB_CAD"); named != nullptr && *named != 0) places = {fs::absolute(named)};
  return places;
}

bool is_program(const fs::path& place) {
  std::error_code missing;
  return place.is_absolute() && fs::is_regular_file(place, missing);
}

}  // namespace

bool has_cad_helper() { return std::ranges::any_of(helper_places(), is_program); }

fs::path find_cad_helper() {
  const std::vector<fs::path> places = helper_places();
  if (const auto found = std::ranges::find_if(places, is_program); found != places.end()) return *found;
  throw Error(fmt::format(
      "STEP and IGES need the program {}, which is missing: it is built with PatchLab when OpenCASCADE is installed "
      "(on Debian, libocct-data-exchange-dev)",
      places[0].string()));
}

std::string run_process(const fs::path& program, std::span<const std::string> arguments,
                        std::chrono::milliseconds patience, const ReadProgress* progress,
                        const std::function<void(std::string_view)>& on_output) {
  Child child(program, arguments);
  std::string output;
  bool is_open = true;
  for (Clock::time_point heard = Clock::now(); Clock::now() - heard < patience;) {
    if (progress != nullptr && progress->cancel) throw Cancelled();
    if (output.size() > max_file_bytes) throw Error("its contents are past the limit of 1 GiB");
    const std::size_t before = output.size();
    if (is_open) {
      is_open = child.read_into(output);
    } else if (const std::optional<int> status = child.status()) {
      require_success(*status);
      return output;
    } else {
      ::poll(nullptr, 0, 1);
    }
    if (output.size() == before) continue;
    heard = Clock::now();
    if (on_output) on_output(output);
  }
  throw Error(fmt::format("{} made no progress for {:.3g} s, and was stopped", cad_helper_name,
                          std::chrono::duration<double>(patience).count()));
}

PrivateFolder::PrivateFolder() {
  std::error_code missing;
  const fs::path temporary = fs::temp_directory_path(missing);
  std::string name = ((missing ? "/tmp" : temporary) / "patchlab-XXXXXX").string();
  if (::mkdtemp(name.data()) == nullptr)
    throw Error(fmt::format("cannot make the folder {}: {}", name, std::strerror(errno)));
  folder_ = name;
}

PrivateFolder::~PrivateFolder() {
  std::error_code ignored;
  fs::remove_all(folder_, ignored);
}

fs::path PrivateFolder::write(std::string_view name, std::string_view bytes) const {
  std::ofstream file(path(name), std::ios::binary);
  if (!file.write(bytes.data(), std::ssize(bytes)).flush()) throw Error("cannot write " + path(name).string());
  return path(name);
}

}  // namespace patchlab
