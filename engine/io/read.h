// Opens a file of any supported format, recognised by its content.
#pragma once

#include <atomic>
#include <filesystem>
#include <string_view>

#include "patchlab/geometry/error.h"
#include "patchlab/scene/scene.h"

namespace patchlab {

// Shared with the thread that reads.
struct ReadProgress {
  std::atomic<double> share = 0;
  std::atomic<bool> cancel = false;
};

// Thrown when `ReadProgress::cancel` is set.
class Cancelled : public Error {
 public:
  Cancelled() : Error("cancelled") {}
};

struct ReadOptions {
  std::string format;  // one of `readable_formats`; empty to detect it
  ReadProgress* progress = nullptr;
};

struct LoadedScene {
  Scene scene;  // every shape passes `validate`
  std::string format;
  std::vector<std::string> warnings;  // each "name:line:column: what was skipped or assumed"
};

// The format name of PatchLab's own scene file.
constexpr std::string_view scene_format = "scene";

std::vector<std::string> readable_formats();

// Throws Error, as "name:line:column: cause" wherever the fault has a place. The path "-" is standard input.
LoadedScene read_scene(const std::filesystem::path& path, const ReadOptions& options = {});

// The same for a file's bytes. `name` appears in messages, and its extension breaks ties between formats.
LoadedScene parse_scene(std::string bytes, const std::string& name, const ReadOptions& options = {});

}  // namespace patchlab
