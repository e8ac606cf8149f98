// The program's commands and their options, as the command line gives them.
#pragma once

#include "patchlab/io/write.h"
#include "patchlab/render/overlays/overlays.h"

namespace patchlab {

enum ExitStatus : std::uint8_t { exit_done, exit_failed, exit_usage };

// Options that parse but make no sense together.
class UsageError : public Error {
 public:
  using Error::Error;
};

struct InputOptions {
  std::string file;
  std::string format;
  bool json = false;
};

// Whatever is left out comes from the scene's camera, or from framing the model.
struct ViewOptions {
  std::array<int, 2> size{1280, 720};
  std::optional<Vec3> eye;
  std::optional<Vec3> target;
  std::optional<Vec3> up;
  std::optional<double> fov;
  std::optional<NamedView> named;
  std::optional<bool> orthographic;
  double gap = default_gap;
};

struct PictureOptions {
  std::string output;
  bool transparent = false;
  int samples = 4;
  Shading shading;
  Overlays overlays{.grid = true, .legend = true, .face_edges = true};
  SeamTolerances seam_tolerances;
  std::optional<double> line_scale;
};

struct BenchOptions {
  int frames = 120;
  int samples = 4;
};

struct WindowOptions {
  std::vector<std::string> files;
  std::string format;
  std::optional<std::array<int, 2>> size;
  std::optional<double> scale;
};

ExitStatus render_command(const InputOptions& input, const ViewOptions& view, const PictureOptions& picture);
ExitStatus verify_command(const InputOptions& input, const ViewOptions& view, const std::string& dump);
ExitStatus bench_command(const InputOptions& input, const ViewOptions& view, const BenchOptions& options);
ExitStatus info_command(const InputOptions& input, bool list_seams, const SeamTolerances& tolerances);
ExitStatus eval_command(const InputOptions& input, Index object, const std::vector<double>& at);
ExitStatus convert_command(const InputOptions& input, const std::string& output, const WriteOptions& options);
ExitStatus window_command(const WindowOptions& options);

// Parses the arguments and runs their command. Reports every error itself.
ExitStatus run_command_line(const std::vector<std::string>& words);

}  // namespace patchlab
