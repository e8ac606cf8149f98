// How reading, the first image, memory and finding seams grow with the number of patches.
#include <fmt/core.h>
#include <unistd.h>

#include <fstream>

#include "bench.h"
#include "patchlab/gl/context.h"
#include "patchlab/io/files.h"
#include "patchlab/io/read.h"
#include "patchlab/io/write.h"
#include "patchlab/render/renderer.h"
#include "patchlab/scene/continuity.h"
#include "terrain.h"

namespace patchlab::bench {
namespace {

namespace fs = std::filesystem;

fs::path scratch_file(std::string_view extension) {
  return fs::temp_directory_path() / fmt::format("patchlab-bench-{}{}", ::getpid(), extension);
}

double peak_kilobytes() {
  std::ifstream status("/proc/self/status");
  double kilobytes = 0;
  for (std::string word; status >> word;) {
    if (word == "VmHWM:") status >> kilobytes;
  }
  return kilobytes;
}

void measure_first_images(const std::string& program) {
  fmt::print(
      "\nFrom a .bpt file to the first image, each in a new process\n\n| Patches | ms | Step | Peak bytes a patch "
      "|\n|--:|--:|--:|--:|\n");
  double previous = 0;
  for (const std::size_t patches : {10'000, 100'000, 1'000'000}) {
    const fs::path file = scratch_file(".bpt");
    const fs::path result = scratch_file(".txt");
    write_scene(terrain(patches), file);
    std::vector<std::pair<double, double>> runs(3);
    for (auto& [time, kilobytes] : runs) {
      if (std::system(fmt::format("'{}' --first-image '{}' > '{}'", program, file.string(), result.string()).c_str()) !=
          0)
        throw Error("a run failed");
      std::ifstream(result) >> time >> kilobytes;
    }
    fs::remove(file);
    fs::remove(result);
    std::sort(runs.begin(), runs.end());
    const auto [time, kilobytes] = runs[1];
    fmt::print("| {} | {:.0f} | {} | {:.0f} |\n", patches, time,
               previous > 0 ? fmt::format("{:.1f}x", time / previous) : "",
               1024 * kilobytes / static_cast<double>(patches));
    previous = time;
  }
}

void measure_reading() {
  fmt::print("\nReading 50,000 patches\n\n| Format | MB | MB/s |\n|---|--:|--:|\n");
  const Scene scene = terrain(50'000);
  for (const char* extension : {".bpt", ".bv", ".obj", ".json"}) {
    const fs::path file = scratch_file(extension);
    write_scene(scene, file, {.freeform = true});
    const double megabytes = static_cast<double>(fs::file_size(file)) / 1e6;
    const double time = median_times(5, {[&](int /*round*/) { read_scene(file); }})[0];
    fs::remove(file);
    fmt::print("| {} | {:.0f} | {:.0f} |\n", extension, megabytes, 1000 * megabytes / time);
  }
}

void measure_seams() {
  fmt::print("\nFinding and classing seams\n\n| Patches | ms | ns for each n log2 n |\n|--:|--:|--:|\n");
  for (const std::size_t patches : {1000, 10'000, 100'000}) {
    const Model model(terrain(patches));
    const double time = median_times(3, {[&](int /*round*/) { report_seams(model, {}); }})[0];
    const auto n = static_cast<double>(patches);
    fmt::print("| {} | {:.0f} | {:.0f} |\n", patches, time, 1e6 * time / (n * std::log2(n)));
  }
}

}  // namespace

// The context, the shaders and the framebuffer cost the same for any model, so they are paid for before measuring.
void print_first_image_cost(const std::string& file) {
  const gl::WindowlessContext context;
  Renderer renderer;
  const View view(terrain_camera(), frame_width, frame_height);
  const Model small(terrain(4));
  renderer.render({&small, view}, 1);
  const double before = peak_kilobytes();
  std::optional<Model> model;
  const double time = time_of([&] { renderer.render({&model.emplace(read_scene(file).scene), view}, 1); });
  fmt::print("{} {}\n", time, peak_kilobytes() - before);
}

void measure_scaling(const std::string& program) {
  measure_first_images(program);
  measure_reading();
  measure_seams();
}

}  // namespace patchlab::bench
