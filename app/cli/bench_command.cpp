// The command that orbits a model as the window would, and times its frames.
#include <chrono>
#include <ctime>
#include <numeric>

#include "app/cli/viewing.h"
#include "app/io/report.h"
#include "patchlab/gl/context.h"
#include "patchlab/gl/timer.h"
#include "patchlab/platform/program.h"
#include "patchlab/render/canvas.h"
#include "patchlab/render/renderer.h"

namespace patchlab {
namespace {

// A steady drag of the pointer: 30° a second on a screen of 60 Hz.
constexpr double orbit_degrees_a_frame = 0.5;
// It swings this far to either side, so that a model that is seen from its edge stays in view.
constexpr int frames_to_a_side = 30;

class Orbit {
 public:
  Orbit(const Model& model, const ViewOptions& view, const BenchOptions& options)
      : model_(model), view_(view), options_(options), camera_(camera_for(model, view)) {
    overlays_.ground = ground_height(model);
  }

  // The frame, with the overlays of the window. It is good until the next call.
  Frame frame(int number) {
    const int phase = (number + frames_to_a_side) % (4 * frames_to_a_side);
    const int steps = frames_to_a_side - std::abs(phase - 2 * frames_to_a_side);
    const Camera camera = orbited(camera_, model_.up(), to_radians(orbit_degrees_a_frame * steps), 0);
    Frame frame{.model = &model_,
                .view = view_from(steps == 0 ? camera_ : camera, view_),
                .gap = view_.gap.value_or(default_gap),
                .sketch = &sketch_,
                .lifetime = Lifetime::lasting};
    sketch_ = sketch_overlays(frame, overlays_);
    return frame;
  }

  // Nothing is drawn meanwhile, or a software driver's threads would count too.
  std::vector<double> cpu_times(Renderer& renderer) {
    std::vector<double> times;
    for (int number = 1; number <= options_.frames; ++number) {
      const double start = platform::cpu_seconds();
      renderer.prepare(frame(number));
      times.push_back(1000 * (platform::cpu_seconds() - start));
    }
    return times;
  }

 private:
  const Model& model_;
  const ViewOptions& view_;
  const BenchOptions& options_;
  Camera camera_;
  Overlays overlays_{.grid = true, .axes = true, .face_edges = true, .knot_lines = true, .all_knots = false};
  Sketch sketch_;
};

}  // namespace

ExitStatus bench_command(const InputOptions& input, const ViewOptions& view, const BenchOptions& options) {
  const Model model = open_model(input, view, "");
  Orbit orbit(model, view, options);
  const gl::WindowlessContext context;
  Renderer renderer;
  Canvas canvas;
  const auto draw = [&](int number) {
    canvas.bind(view.size[0], view.size[1], options.samples);
    renderer.draw(orbit.frame(number));
    canvas.resolve();
  };
  // The first frame uploads the model and compiles shaders, and is not counted.
  const auto start_afresh = [&] {
    draw(0);
    glFinish();
  };

  start_afresh();
  gl::Timer timer;
  double gpu_total = 0;
  std::size_t triangles = 0;
  GapLimit limit = GapLimit::none;
  const auto start = std::chrono::steady_clock::now();
  for (int number = 1; number <= options.frames; ++number) {
    timer.start();
    draw(number);
    gl::Timer::stop();
    glFlush();  // as showing it would
    for (const double time : timer.collect(number < options.frames ? gl::frames_in_flight : 0)) gpu_total += time;
    triangles += renderer.stats().triangles;
    limit = std::max(limit, renderer.stats().limit);
  }
  const std::chrono::duration<double, std::milli> taken = std::chrono::steady_clock::now() - start;
  start_afresh();
  const std::vector<double> cpu = orbit.cpu_times(renderer);
  warn_of_limit(limit);

  Report report;
  report.set("/renderer", gl::renderer_name());
  report.set("/frames", cpu.size());
  report.set("/patches", model.placed_patch_count());
  report.set("/triangles", triangles / cpu.size());
  report.set("/cpu_ms", std::accumulate(cpu.begin(), cpu.end(), 0.0) / options.frames);
  report.set("/worst_cpu_ms", *std::max_element(cpu.begin(), cpu.end()));
  report.set("/gpu_ms", gpu_total / options.frames);
  report.set("/frame_ms", taken.count() / options.frames);
  report.print(input.json);
  return exit_done;
}

}  // namespace patchlab
