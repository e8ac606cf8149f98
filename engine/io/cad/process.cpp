#include "patchlab/io/cad/process.h"

#include <fmt/format.h>

#include <fstream>

#include "patchlab/platform/child.h"
#include "patchlab/platform/files.h"
#include "patchlab/platform/program.h"
#include "patchlab/scene/limits.h"

namespace patchlab {
namespace {

namespace fs = std::filesystem;
using Clock = std::chrono::steady_clock;

// How soon a request to cancel is noticed.
constexpr std::chrono::milliseconds time_to_notice(20);

void require_success(const platform::Child::Ending& ending) {
  if (!ending.crash.empty()) throw Error(fmt::format("{} crashed on it ({})", cad_helper_name, ending.crash));
  if (ending.lacks_library)
    throw Error(fmt::format("{} cannot run: OpenCASCADE's libraries are missing", cad_helper_name));
  if (ending.status != 0) throw Error(fmt::format("{} failed with status {}", cad_helper_name, ending.status));
}

bool is_program(const fs::path& place) {
  std::error_code missing;
  return place.is_absolute() && fs::is_regular_file(place, missing);
}

// Where it is, or else where it is expected.
fs::path helper_place() {
  if (const std::optional<std::string> named = platform::environment("PATCHLAB_CAD")) return fs::absolute(*named);
  const fs::path beside = platform::program_in(platform::own_program().parent_path(), cad_helper_name);
  return is_program(beside) ? beside : platform::find_on_path(cad_helper_name).value_or(beside);
}

platform::Child start_child(const fs::path& program, std::span<const std::string> arguments) {
  try {
    return {program, arguments};
  } catch (const std::system_error& cause) {
    throw Error(fmt::format("cannot start {}: {}", program.string(), cause.code().message()));
  }
}

}  // namespace

bool has_cad_helper() { return is_program(helper_place()); }

fs::path find_cad_helper() {
  fs::path place = helper_place();
  if (is_program(place)) return place;
  throw Error(
      fmt::format("IGES and --format step-occt need the program {}, which is missing: it is built with PatchLab when "
                  "OpenCASCADE is installed "
                  "(on Debian, libocct-data-exchange-dev)",
                  place.string()));
}

std::string run_process(const fs::path& program, std::span<const std::string> arguments,
                        std::chrono::milliseconds patience, const ReadProgress* progress,
                        const std::function<void(std::string_view)>& on_output) {
  platform::Child child = start_child(program, arguments);
  std::string output;
  for (Clock::time_point heard = Clock::now(); Clock::now() - heard < patience;) {
    if (progress != nullptr && progress->cancel) throw Cancelled();
    if (output.size() > max_file_bytes) throw Error("its contents are past the limit of 1 GiB");
    const std::size_t before = output.size();
    if (const std::optional<platform::Child::Ending> ending = child.follow(output, time_to_notice)) {
      require_success(*ending);
      return output;
    }
    if (output.size() == before) continue;
    heard = Clock::now();
    if (on_output) on_output(output);
  }
  throw Error(fmt::format("{} made no progress for {:.3g} s, and was stopped", cad_helper_name,
                          std::chrono::duration<double>(patience).count()));
}

PrivateFolder::PrivateFolder() {
  try {
    folder_ = platform::make_private_folder();
  } catch (const std::system_error& cause) {
    throw Error(std::string("cannot make a temporary folder: ") + cause.what());
  }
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
