// patchlab_bench [peers] [large] [interaction] [scaling] [cpu] [cad] [--no-mesher] [FILE...]: all sections unless some
// are named.
#include <fmt/core.h>

#include <algorithm>
#include <chrono>
#include <set>

#include "bench.h"
#include "patchlab/gl/context.h"
#include "patchlab/io/cad/cad_files.h"
#include "patchlab/io/files.h"

namespace patchlab::bench {

double time_of(const std::function<void()>& work) {
  const auto start = std::chrono::steady_clock::now();
  work();
  return std::chrono::duration<double, std::milli>(std::chrono::steady_clock::now() - start).count();
}

std::vector<double> median_times(int rounds, const std::vector<std::function<void(int)>>& tasks) {
  std::vector<std::vector<double>> times(tasks.size());
  for (int round = 0; round <= rounds; ++round) {
    for (std::size_t i = 0; i < tasks.size(); ++i) {
      const double time = time_of([&] { tasks[i](round); });
      if (round > 0) times[i].push_back(time);
    }
  }
  std::vector<double> medians;
  for (std::vector<double>& samples : times) {
    std::sort(samples.begin(), samples.end());
    medians.push_back(samples[samples.size() / 2]);
  }
  return medians;
}

}  // namespace patchlab::bench

int main(int argc, char** argv) try {
  using namespace patchlab;
  std::setvbuf(stdout, nullptr, _IOLBF, 0);  // each table appears as it is done, also in a file
  const std::vector<std::string> arguments(argv + 1, argv + argc);
  if (arguments.size() == 2 && (arguments[0] == "--first-image" || arguments[0] == "--first-empty-image")) {
    bench::print_first_image_cost(arguments[1], arguments[0] == "--first-image");
    return 0;
  }
  const std::set<std::string> known{"peers", "large", "interaction", "scaling", "cpu", "cad"};
  std::set<std::string> sections;
  std::vector<std::string> files;
  std::vector<std::string> cad_files;
  for (const std::string& argument : arguments) {
    if (known.contains(argument)) {
      sections.insert(argument);
    } else if (argument != "--no-mesher") {
      (cad_format_of(read_bytes(argument)).empty() ? files : cad_files).push_back(argument);
    }
  }
  if (sections.empty()) sections = known;

  const gl::WindowlessContext context(gl::WindowlessContext::Profile::compatibility);
  fmt::print("Renderer: {}\n", gl::renderer_name());
  if (sections.contains("peers")) bench::compare_with_peers(files);
  if (sections.contains("large")) bench::compare_on_large_models();
  if (sections.contains("interaction")) bench::measure_interaction();
  if (sections.contains("scaling")) bench::measure_scaling(argv[0]);
  if (sections.contains("cpu")) bench::measure_cpu();
  if (sections.contains("cad"))
    bench::compare_on_cad_files(argv[0], cad_files, std::count(arguments.begin(), arguments.end(), "--no-mesher") == 0);
  return 0;
} catch (const std::exception& error) {
  std::fprintf(stderr, "patchlab_bench: %s\n", error.what());
  return 1;
}
