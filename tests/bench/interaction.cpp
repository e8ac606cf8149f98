// Orbiting, dragging and picking among 100,000 patches.
#include <fmt/format.h>

#include <deque>

#include "bench.h"
#include "copies.h"
#include "patchlab/edit/editor.h"
#include "patchlab/edit/interaction/picking.h"
#include "patchlab/model/framing.h"
#include "patchlab/render/canvas.h"
#include "patchlab/render/overlays/overlays.h"
#include "patchlab/render/renderer.h"
#include "terrain.h"

namespace patchlab::bench {
namespace {

std::size_t patches_in(const Model& model, const View& view) {
  return Picker(model, view).objects_in(view.screen()).size();
}

// Moves in until the middles of 1% of the patches are in view.
Camera close_up(const Model& model) {
  Camera camera = terrain_camera();
  const Vec3 spot = evaluate(model.patch(model.patch_count() * 2 / 5), Vec2(0.5));
  camera = panned(camera, spot - camera.target);
  while (patches_in(model, View(camera, frame_width, frame_height)) > model.patch_count() / 100)
    camera = zoomed(camera, spot, 0.97);
  return camera;
}

// One thing that a user does, with a scene and a renderer of its own.
class Activity {
 public:
  Activity(std::string name, Model model, const Camera& camera = terrain_camera())
      : label(std::move(name)), camera_(camera) {
    editor.open(std::move(model));
    editor.rules.seams = SeamMode::c1;
  }

  // The camera stands still, unless nothing is dragged.
  void grab(const Vec3& pivot) {
    grabbed_ = view().project(pivot);
    editor.start_drag({}, view(), pivot, grabbed_);
  }

  void grab(PointRef point) {
    editor.selection.select(point);
    grab(handle_position(editor.model(), point));
  }

  // Without `draws`, it does only what the CPU does before drawing.
  void step(bool draws) {
    ++steps_;
    if (editor.drag() == nullptr) camera_ = orbited(camera_, UpAxis::z, to_radians(orbit_degrees_a_frame), 0);
    editor.continue_drag(view(), grabbed_ + Vec2(0, -0.5 * steps_), {});
    Frame frame{
        .model = &editor.model(), .view = view(), .shading = {ShadingMode::flat}, .lifetime = Lifetime::lasting};
    if (const std::optional<Mat4>& placement = editor.placement()) sketch_placed(frame, *placement, {});
    if (!draws) return renderer_.prepare(frame);
    renderer_.draw(frame);
    glFinish();
  }

  std::string label;
  Editor editor;

 private:
  View view() const { return {camera_, frame_width, frame_height}; }

  Camera camera_;
  Renderer renderer_;
  Vec2 grabbed_{0};
  int steps_ = 0;
};

void measure_picking(const Model& model) {
  const View view(terrain_camera(), frame_width, frame_height);
  const std::vector<Index> selected{model.object_count() / 2};
  std::size_t hits = 0;
  constexpr int rounds = 20;
  const auto pick = [&](int round) {
    const Vec2 pixel(400 + 23 * round, 250 + 11 * round);
    const Picker picker(model, view);
    hits += picker.object(pixel, 6) ? 1 : 0;
    picker.point(shown_nets(model, selected), pixel, 9);
  };
  const double time = median_times(rounds, {pick})[0];
  fmt::print("| Hovering: picking a surface and a point ({} of {} rays hit) | {:.2f} | |\n", hits, rounds + 1, time);
}

}  // namespace

void measure_interaction() {
  const Model model(terrain(100'000));
  std::deque<Activity> activities;
  activities.emplace_back("Orbiting", model);
  activities.emplace_back("Orbiting a close-up of 1%", model, close_up(model));
  activities.emplace_back("Dragging a corner with C1", model).grab(PointRef{model.object_count() / 2, 0});
  activities.emplace_back("The same among 1,000 patches", Model(terrain(1000))).grab(PointRef{500, 0});
  for (const auto& [name, spans] :
       {std::pair("Dragging a point of it as one NURBS", 100'000), {"The same among 1,000 spans", 1000}}) {
    Activity& nurbs = activities.emplace_back(name, Model(nurbs_terrain(spans)));
    const Index row = nurbs.editor.model().object(0).shape.row_length();
    nurbs.grab(PointRef{0, row * (row / 2) + row / 2});
  }
  const Camera over_flanges = opening_camera(copies_of("flange", 20), static_cast<double>(frame_width) / frame_height);
  for (const auto& [name, side] :
       {std::pair("Dragging a point of a face, among 400 flanges", 20), {"The same among 4", 2}}) {
    activities.emplace_back(name, copies_of("flange", side), over_flanges).grab(PointRef{1, 0});
  }
  Activity& all = activities.emplace_back("Moving all of it", model);
  all.editor.selection.select_objects(visible_objects(model));
  all.grab(model.hull().centre());

  Canvas canvas;
  canvas.bind(frame_width, frame_height, 1);
  const std::vector<Times> frames = step_times(activities, true);
  const std::vector<Times> cpu = step_times(activities, false);
  fmt::print("\nRippled terrain, 100,000 patches\n\n| | CPU without the driver, ms | Frame, ms |\n|---|--:|--:|\n");
  for (std::size_t i = 0; i < activities.size(); ++i)
    fmt::print("| {} | {:.2f} | {:.1f} |\n", activities[i].label, cpu[i].cpu, frames[i].wall);
  measure_picking(model);
  fmt::print("| Letting go of all of it | {:.0f} | |\n", time_of([&] {
               all.editor.commit();
               all.step(false);
             }));
}

}  // namespace patchlab::bench
