// What a frame costs for each kind of surface: polynomial, rational and trimmed.
#include <glad/gl.h>

#include <fmt/format.h>

#include <deque>

#include "bench.h"
#include "copies.h"
#include "patchlab/model/framing.h"
#include "patchlab/render/canvas.h"
#include "patchlab/render/overlays/overlays.h"
#include "patchlab/render/renderer.h"

namespace patchlab::bench {
namespace {

struct Subject {
  Subject(std::string name, Model shown) : label(std::move(name)), model(std::move(shown)) {}

  std::string label;
  Model model;
  Camera camera = opening_camera(model, static_cast<double>(frame_width) / frame_height);
  Renderer renderer;

  void step(bool draws) {
    camera = orbited(camera, model.up(), to_radians(orbit_degrees_a_frame), 0);
    Frame frame{.model = &model, .view = View(camera, frame_width, frame_height), .lifetime = Lifetime::lasting};
    const Sketch sketch = sketch_overlays(frame, {.face_edges = true});
    frame.sketch = &sketch;
    if (!draws) return renderer.prepare(frame);
    renderer.draw(frame);
    glFinish();
  }
};

}  // namespace

void measure_kinds() {
  std::deque<Subject> subjects;
  subjects.emplace_back("Bicubic: 400 teapots", copies_of("teapot", 20));
  subjects.emplace_back("Rational: 400 tori", copies_of("torus", 20));
  subjects.emplace_back("Trimmed: one flange", copies_of("flange", 1));
  subjects.emplace_back("Trimmed: 400 flanges", copies_of("flange", 20));
  Canvas canvas;
  canvas.bind(frame_width, frame_height, 1);
  const std::vector<Times> cpu = step_times(subjects, false);
  const std::vector<Times> frames = step_times(subjects, true);
  fmt::print("\n| | Patches | Triangles | CPU without the driver, ms | Frame, ms |\n|---|--:|--:|--:|--:|\n");
  for (std::size_t i = 0; i < subjects.size(); ++i) {
    fmt::print("| {} | {} | {} | {:.2f} | {:.1f} |\n", subjects[i].label, subjects[i].model.patch_count(),
               subjects[i].renderer.stats().triangles, cpu[i].cpu, frames[i].wall);
  }
}

}  // namespace patchlab::bench
