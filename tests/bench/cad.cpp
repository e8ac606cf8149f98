// CAD files beside f3d and OpenCASCADE's mesher, and what trimming costs a frame.
#include <glad/gl.h>

#include <fmt/format.h>

#include "../support/inside.h"
#include "bench.h"
#include "patchlab/io/samples.h"
#include "patchlab/io/write.h"
#include "patchlab/model/framing.h"
#include "patchlab/model/topology/topology.h"
#include "patchlab/render/canvas.h"
#include "programs.h"

namespace patchlab::bench {
namespace {

namespace fs = std::filesystem;

constexpr double aspect = static_cast<double>(frame_width) / frame_height;
constexpr int still_samples = 4;
constexpr int mesher_patience_seconds = 60;
constexpr std::size_t edges_looked_at = 12;

View view_from(const Camera& camera) { return {camera, frame_width, frame_height}; }

void draw_and_wait(Renderer& renderer, Canvas& canvas, const Frame& frame, int samples) {
  canvas.bind(frame_width, frame_height, samples);
  renderer.draw(frame);
  canvas.resolve();
  glFinish();
}

std::string close_up_cells(const Programs& programs, const fs::path& file, const Model& model, Renderer& renderer) {
  const Camera opening = opening_camera(model, aspect);
  const std::optional<Camera> camera = close_up_of_edge(model, opening, 100, 0);
  if (!camera) return "| | | | ";
  Canvas canvas;
  const auto frame_at = [&](const Camera& from) {
    draw_and_wait(renderer, canvas, {&model, view_from(from)}, still_samples);
  };
  const double ours = median_times(3, {[&](int) { frame_at(opening); }, [&](int) { frame_at(*camera); }})[1];
  const auto triple = [](const Vec3& p) { return fmt::format("{},{},{}", p.x, p.y, p.z); };
  const Cost memory =
      programs.render(file, fmt::format("--eye={} --target={}", triple(camera->eye), triple(camera->target)));
  const double half_pixel = default_gap * view_from(*camera).pixel_size(camera->target);
  const Cost mesher = programs.run(
      fmt::format("timeout {} {} mesh {} {}", mesher_patience_seconds, programs.occt(), quoted_path(file), half_pixel));
  const double theirs = 1000 * (mesher.finished ? mesher.printed : mesher_patience_seconds);
  const char* over = mesher.finished ? "" : "over ";
  return fmt::format("{:.0f} | {}{:.0f} | {}{:.1f}x | {:.0f} | {}{:.0f}", ours, over, theirs, over, theirs / ours,
                     memory.megabytes, over, mesher.megabytes);
}

// Only for a closed model whose faces all face out, as those of a file's solids do.
std::string inside_cell(const Model& model, Renderer& renderer) {
  const Orientation& orientation = topology_of(model);
  if (!orientation.closed || std::count(orientation.flipped.begin(), orientation.flipped.end(), true) > 0) return "";
  const Camera opening = opening_camera(model, aspect);
  std::string cell = std::to_string(count_inside_pixels(renderer, model, view_from(opening)));
  for (const double zoom : {100, 1000}) {
    std::size_t pixels = 0;
    for (std::size_t choice = 0; choice < edges_looked_at; ++choice) {
      if (const auto camera = close_up_of_edge(model, opening, zoom, choice))
        pixels += count_inside_pixels(renderer, model, view_from(*camera));
    }
    cell += fmt::format(", {}", pixels);
  }
  return cell;
}

void compare_files(const Programs& programs, const std::vector<fs::path>& files, bool with_mesher) {
  fmt::print("\nCAD files: ms to the first picture, ms and MB for a 100-fold close-up, and pixels of the inside\n\n");
  fmt::print(
      "| File | First | f3d | Ratio | Close-up | Mesher | Ratio | MB | Mesher's | Inside at 1x, 100x, 1,000x "
      "|\n|---|--:|--:|--:|--:|--:|--:|--:|--:|---|\n");
  Renderer renderer;
  for (const fs::path& file : files) {
    std::optional<Model> model;
    try {
      model.emplace(read_scene(file).scene);
    } catch (const Error& error) {
      fmt::print("| {} | refused | | | | | | | | |\n", file.filename().string());
      continue;
    }
    const std::vector<double> first =
        median_times(5, {[&](int) { programs.render(file); }, [&](int) { programs.f3d(file); }});
    fmt::print("| {} | {:.0f} | {:.0f} | {:.2f}x | {} | {} |\n", file.filename().string(), first[0], first[1],
               first[1] / first[0], with_mesher ? close_up_cells(programs, file, *model, renderer) : "| | | | ",
               inside_cell(*model, renderer));
  }
}

void measure_repeats(const Programs& programs, const fs::path& part) {
  fmt::print(
      "\nTo the first picture of separate copies of {}\n\n| Copies | ms | Step | MB | Step |\n|--:|--:|--:|--:|--:|\n",
      part.filename().string());
  Vec2 previous(0);
  for (const int copies : {1, 10, 100}) {
    programs.must_run(
        fmt::format("{} repeat {} {} {}", programs.occt(), quoted_path(part), copies, programs.scratch("copies.step")));
    Vec2 cost;
    cost.x =
        median_times(3, {[&](int) { cost.y = programs.render(programs.folder.path("copies.step")).megabytes; }})[0];
    const auto step = [&](int k) { return copies > 1 ? fmt::format("{:.1f}x", cost[k] / previous[k]) : ""; };
    fmt::print("| {} | {:.0f} | {} | {:.0f} | {} |\n", copies, cost.x, step(0), cost.y, step(1));
    previous = cost;
  }
}

// Every patch of the teapot as a face, with its border alone or with a round hole too.
Model teapot_of_faces(bool with_holes) {
  InternalScene scene = load_sample("teapot").scene;
  TrimCurve circle;
  for (int k = 0; k < 4; ++k) {
    const auto point = [&](double eighths, double weight) {
      return Vec3(
          0.5 + 0.25 / weight * Vec2(std::cos((2 * k + eighths) * pi / 4), std::sin((2 * k + eighths) * pi / 4)),
          weight);
    };
    circle.segments.push_back({point(0, 1), point(1, std::sqrt(0.5)), point(2, 1)});
  }
  for (Item& item : scene.objects) {
    Nurbs face{{clamped_knots(3, 4), clamped_knots(3, 4)}, item.shape.points(), {{rectangle_loop({})}}};
    if (with_holes) face.trim.loops.push_back({circle});
    item.shape = std::move(face);
  }
  return Model(std::move(scene));
}

void measure_trimming() {
  fmt::print(
      "\nAn orbit frame of the teapot, in ms\n\n| Samples | Patches | Whole faces | Ratio | A hole in each | Ratio "
      "|\n|--:|--:|--:|--:|--:|--:|\n");
  const std::array models{Model(load_sample("teapot").scene), teapot_of_faces(false), teapot_of_faces(true)};
  std::array<Renderer, 3> renderers;
  Canvas canvas;
  for (const int samples : {1, still_samples}) {
    std::vector<std::function<void(int)>> tasks;
    tasks.reserve(models.size());
    for (std::size_t k = 0; k < models.size(); ++k) {
      tasks.emplace_back([&, k](int round) {
        const Camera camera = orbited(opening_camera(models[0], aspect), models[0].up(), 0.2 * round, 0);
        draw_and_wait(renderers[k], canvas,
                      {.model = &models[k], .view = view_from(camera), .lifetime = Lifetime::lasting}, samples);
      });
    }
    const std::vector<double> t = median_times(31, tasks);
    fmt::print("| {} | {:.1f} | {:.1f} | {:.2f}x | {:.1f} | {:.2f}x |\n", samples, t[0], t[1], t[1] / t[0], t[2],
               t[2] / t[0]);
  }
}

}  // namespace

void compare_on_cad_files(const std::string& program, const std::vector<std::string>& names, bool with_mesher) {
  const Programs programs(fs::absolute(program).parent_path());
  std::vector<fs::path> files(names.begin(), names.end());
  const fs::path flange = programs.folder.path("flange.step");
  write_scene(to_public(load_sample("flange").scene), flange);
  if (files.empty()) files.push_back(flange);
  measure_trimming();
  compare_files(programs, files, with_mesher);
  measure_repeats(programs, flange);
}

}  // namespace patchlab::bench
