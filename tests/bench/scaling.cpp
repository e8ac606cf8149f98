// How reading, the first image, memory and finding seams grow with the number of patches.
#include <glad/gl.h>

#include <fmt/format.h>
#include <unistd.h>

#include <fstream>
#include <random>

#include "bench.h"
#include "patchlab/gl/context.h"
#include "patchlab/io/files.h"
#include "patchlab/io/read.h"
#include "patchlab/io/write.h"
#include "patchlab/model/analysis/continuity.h"
#include "patchlab/model/analysis/measures.h"
#include "patchlab/render/renderer.h"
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

// Milliseconds and peak kilobytes, as `print_first_image_cost` gives them in a new process.
std::pair<double, double> first_image_cost(const std::string& program, const char* flag, const fs::path& file) {
  const fs::path result = scratch_file(".txt");
  if (std::system(fmt::format("'{}' {} '{}' > '{}'", program, flag, file.string(), result.string()).c_str()) != 0)
    throw Error("a run failed");
  std::pair<double, double> cost;
  std::ifstream(result) >> cost.first >> cost.second;
  fs::remove(result);
  return cost;
}

void measure_first_images(const std::string& program) {
  fmt::print("\nFrom a .bpt file to the first image, each in a new process\n\n");
  fmt::print("| Patches | ms | Step | Peak bytes a patch | With rasterisation off |\n|--:|--:|--:|--:|--:|\n");
  double previous = 0;
  for (const std::size_t patches : {10'000, 100'000, 1'000'000}) {
    const fs::path file = scratch_file(".bpt");
    write_scene(terrain(patches), file);
    std::vector<std::pair<double, double>> runs(3);
    for (auto& run : runs) run = first_image_cost(program, "--first-image", file);
    const double kilobytes_undrawn = first_image_cost(program, "--first-empty-image", file).second;
    fs::remove(file);
    std::sort(runs.begin(), runs.end());
    const auto [time, kilobytes] = runs[1];
    const double to_bytes_a_patch = 1024 / static_cast<double>(patches);
    fmt::print("| {} | {:.0f} | {} | {:.0f} | {:.0f} |\n", patches, time,
               previous > 0 ? fmt::format("{:.1f}x", time / previous) : "", kilobytes * to_bytes_a_patch,
               kilobytes_undrawn * to_bytes_a_patch);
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

constexpr int analysis_rounds = 3;

// One for each round and for the one before them, since a model remembers its topology and its measures.
std::vector<Model> fresh_models(const Scene& scene) {
  std::vector<Model> models;
  while (std::ssize(models) <= analysis_rounds) models.emplace_back(scene);
  return models;
}

void measure_seams() {
  fmt::print("\nFinding and classing seams\n\n| Patches | ms | ns for each n log2 n |\n|--:|--:|--:|\n");
  for (const std::size_t patches : {1000, 10'000, 100'000}) {
    const std::vector<Model> models = fresh_models(terrain(patches));
    const double time = median_times(analysis_rounds, {[&](int round) { report_seams(models.at(round), {}); }})[0];
    const auto n = static_cast<double>(patches);
    fmt::print("| {} | {:.0f} | {:.0f} |\n", patches, time, 1e6 * time / (n * std::log2(n)));
  }
}

// Bicubic patches whose points lie anywhere in one cube, so that the boxes of nearly all their edges overlap.
Scene tangle(std::size_t patches) {
  std::mt19937_64 engine(patches);
  std::uniform_real_distribution<double> coordinate;
  Scene scene;
  for (std::size_t p = 0; p < patches; ++p) {
    Net net{3, 3, std::vector<ControlPoint>(16)};
    for (ControlPoint& point : net.points)
      point.position = {coordinate(engine), coordinate(engine), coordinate(engine)};
    scene.objects.push_back({std::move(net)});
  }
  return scene;
}

void measure_tangles() {
  fmt::print(
      "\nRandom patches in one cube\n\n| Patches | Seams, ms | All that `info` measures, ms | Step "
      "|\n|--:|--:|--:|--:|\n");
  double previous = 0;
  for (const std::size_t patches : {100, 1000, 10'000}) {
    const std::vector<Model> models = fresh_models(tangle(patches));
    const std::vector<double> times =
        median_times(analysis_rounds, {[&](int round) { report_seams(models.at(round), {}); },
                                       [&](int round) {
                                         measure(models.at(round));
                                         surface_bounds(models.at(round));
                                       }});
    const double total = times[0] + times[1];
    fmt::print("| {} | {:.0f} | {:.0f} | {} |\n", patches, times[0], total,
               previous > 0 ? fmt::format("{:.1f}x", total / previous) : "");
    previous = total;
  }
}

}  // namespace

// The context, the shaders and the framebuffer cost the same for any model, so they are paid for before measuring.
void print_first_image_cost(const std::string& file, bool rasterise) {
  const gl::WindowlessContext context;
  Renderer renderer;
  const View view(terrain_camera(), frame_width, frame_height);
  const Model small(terrain(4));
  renderer.render({&small, view}, 1);
  if (!rasterise) glEnable(GL_RASTERIZER_DISCARD);  // a software rasteriser keeps its triangles in this process
  const double before = peak_kilobytes();
  std::optional<Model> model;
  const double time = time_of([&] { renderer.render({&model.emplace(read_scene(file).scene), view}, 1); });
  fmt::print("{} {}\n", time, peak_kilobytes() - before);
}

void measure_scaling(const std::string& program) {
  measure_first_images(program);
  measure_reading();
  measure_seams();
  measure_tangles();
}

}  // namespace patchlab::bench
